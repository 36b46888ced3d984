using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Cbam;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.Annual;

/// <summary>
/// A year under one of the EU's schemes, from which its figures, report, workbook and statement all come.
/// </summary>
public sealed class ReportedYear
{
    /// <param name="methodology">Gives the version of the rules. By default, today's.</param>
    public ReportedYear(PlantInputs inputs, ReportingYear year, Methodology? methodology = null, Memo? memo = null)
    {
        var plant = inputs.Plant;
        var clock = PlantClock.For(plant.TimeZone);
        Year = year;
        Span = new Period(
            clock.Midnight(new DateOnly(year.Year, 1, 1)),
            clock.Midnight(new DateOnly(year.Year + 1, 1, 1))
        );
        Monitored = AnnualEmissions.Monitor(inputs, year.Year, methodology, memo);
        Emissions = new YearEmissions(year.Scheme, year.Year) { Annual = Monitored.Result };
        if (year.Scheme == Scheme.Cbam)
        {
            Emissions = Emissions with
            {
                Cbam = EmbeddedEmissions.Of(plant, Monitored),
                Operator = plant.Cbam?.Operator,
                Installation = plant.Cbam?.Installation,
            };
        }

        var readingsEndUnixSeconds =
            inputs.Readings.Hours.LatestFirst().FirstOrDefault()?.StartUnixSeconds + TimeSpan.SecondsPerHour;
        AwaitsReadings =
            !(readingsEndUnixSeconds >= Span.To.ToUnixTimeSeconds())
            && plant.Campaigns.Any(campaign => campaign.Open && clock.Resolve(campaign.Start) < Span.To);
    }

    public ReportingYear Year { get; }

    public Period Span { get; }

    public MonitoredYear Monitored { get; }

    public YearEmissions Emissions { get; }

    /// <summary>Whether a campaign of the year is open, and the readings have not reached the year's end.</summary>
    public bool AwaitsReadings { get; }

    /// <summary>With a finding if a year of CBAM is not over at that time.</summary>
    public YearEmissions AsOf(DateTimeOffset? now)
    {
        if (Emissions.Cbam is not { } cbam || !(now < Span.To || AwaitsReadings))
        {
            return Emissions;
        }

        var message =
            now < Span.To
                ? $"The year {Year.Year} is not over"
                : $"A campaign is open, and its readings stop before {Year.Year} ends";
        var unfinished = new Finding(
            "cbam-year-not-over",
            Severity.Blocking,
            $"{message}, so these figures will change.",
            CbamValues.MethodAct
        )
        {
            Remedy = "Report the year once it is over, and all its readings are in.",
        };
        return Emissions with { Cbam = cbam with { Findings = [unfinished, .. cbam.Findings] } };
    }
}

public static class YearEmissionsParts
{
    public static IReadOnlyList<Finding> Findings(this YearEmissions emissions) =>
        emissions.Cbam?.Findings ?? emissions.Annual?.Findings ?? [];

    public static bool HasFigure(this YearEmissions emissions) =>
        emissions.Scheme == Scheme.Cbam
            ? emissions.Cbam?.EmbeddedPerTonne is not null
            : emissions.Annual?.Co2eTonnes is not null;

    /// <summary>What is signed. The wording of findings may change between releases.</summary>
    public static YearEmissions WithoutFindings(this YearEmissions emissions) =>
        emissions with
        {
            Annual = emissions.Annual is { } annual ? annual with { Findings = [] } : null,
            Cbam = emissions.Cbam is { } cbam ? cbam with { Findings = [] } : null,
        };

    /// <summary>Its one main figure, in words.</summary>
    public static string Headline(this YearEmissions emissions) =>
        emissions switch
        {
            { Cbam.EmbeddedPerTonne: { } embedded } => $"{embedded:F5} t CO2e embedded in a tonne of acid",
            { Scheme: Scheme.Ets, Annual.Co2eTonnes: { } tonnes } => $"{tonnes:N0} t CO2e emitted",
            _ => "no figure of emissions",
        };
}
