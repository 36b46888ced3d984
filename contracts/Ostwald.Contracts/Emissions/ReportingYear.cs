using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;

namespace Ostwald.Contracts.Emissions;

public enum Scheme
{
    Cbam,
    Ets,
}

/// <summary>A local calendar year under one of the EU's schemes.</summary>
public sealed record ReportingYear(Scheme Scheme, int Year)
{
    public const int FirstCbamYear = 2026;

    /// <summary>Such as cbam~2026. No campaign's id can hold a '~', so it can stand wherever one does.</summary>
    public string Id => $"{OstwaldJson.NameOf(Scheme)}~{Year}";

    public string Title => $"{(Scheme == Scheme.Cbam ? "CBAM" : "EU ETS")} year {Year}";

    public static ReportingYear Of(Scheme scheme, int year)
    {
        BadInputException.Unless(
            PlantTime.IsPlausibleYear(year),
            "year",
            $"The year must lie {PlantTime.PlausibleYears}."
        );
        BadInputException.Unless(
            scheme != Scheme.Cbam || year >= FirstCbamYear,
            "year",
            $"These rules of CBAM apply from {FirstCbamYear}, and not to {year}."
        );
        return new ReportingYear(scheme, year);
    }

    public static ReportingYear Parse(string id) =>
        IsId(id, out var year)
            ? year
            : throw new BadInputException($"{Quoted.Text(id)} is not a year such as cbam~2026 or ets~2026.");

    public static bool IsId(string id, [NotNullWhen(true)] out ReportingYear? year)
    {
        year =
            id.Split('~') is [("cbam" or "ets") and var scheme, var digits]
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
                ? Of(Enum.Parse<Scheme>(scheme, ignoreCase: true), number)
                : null;
        return year is not null;
    }
}

/// <summary>What is reported for a year. These are emissions, and no reduction. A revocation has no figures.</summary>
public sealed record YearEmissions(Scheme Scheme, int Year)
{
    /// <summary>The installation's N2O, on which either scheme rests.</summary>
    public AnnualResult? Annual { get; init; }

    public CbamResult? Cbam { get; init; }

    /// <summary>Under CBAM, whose emissions they are.</summary>
    public CbamOperator? Operator { get; init; }

    public CbamInstallation? Installation { get; init; }
}
