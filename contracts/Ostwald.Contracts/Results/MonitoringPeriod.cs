using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Contracts.Results;

/// <summary>From one local date through another. Both are included.</summary>
public sealed record MonitoringPeriod(DateOnly From, DateOnly To)
{
    // No campaign's id can hold it, so a period's id can stand wherever a campaign's does.
    private const char Separator = '~';

    /// <summary>Such as 2008-11-20~2009-01-05.</summary>
    public string Id => $"{From:O}{Separator}{To:O}";

    public static MonitoringPeriod Of(string from, string to)
    {
        var period = new MonitoringPeriod(DateOf(from, "from"), DateOf(to, "to"));
        BadInputException.Unless(period.From <= period.To, "to", "A period cannot end before it starts.");
        return period;
    }

    public static MonitoringPeriod Parse(string id) =>
        id.Split(Separator) is [var from, var to]
            ? Of(from, to)
            : throw new BadInputException($"{Quoted.Text(id)} is not a period such as 2008-11-20~2009-01-05.");

    /// <summary>Whether an id is a period's, and not a campaign's.</summary>
    public static bool IsId(string id, [NotNullWhen(true)] out MonitoringPeriod? period)
    {
        period = id.Contains(Separator, StringComparison.Ordinal) && !ReportingYear.IsId(id, out _) ? Parse(id) : null;
        return period is not null;
    }

    private static DateOnly DateOf(string text, string setting)
    {
        var culture = CultureInfo.InvariantCulture;
        var isDate = DateOnly.TryParseExact(text, "yyyy-MM-dd", culture, DateTimeStyles.None, out var date);
        BadInputException.Unless(
            isDate && PlantTime.IsPlausibleYear(date.Year),
            setting,
            $"{Quoted.Text(text)} is not a date such as 2008-11-20, {PlantTime.PlausibleYears}."
        );
        return date;
    }
}
