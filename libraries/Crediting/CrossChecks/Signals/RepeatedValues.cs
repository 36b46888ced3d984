using Ostwald.Contracts.Findings;
using Ostwald.Crediting.Findings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Time;

namespace Ostwald.Crediting.CrossChecks.Signals;

/// <summary>A real signal never repeats a whole day of varying hourly means. One that does was copied.</summary>
internal static class RepeatedValues
{
    private const int ShortestRepeatHours = 2 * N2oSeries.BlockHours;
    private const int FewestValuesInRepeat = 6;

    private static readonly CrossCheck Repeated = new(
        "n2o-repeated",
        Topic.Monitoring,
        "Export both periods from the historian again, and invalidate whichever readings were not measured."
    );

    public static IEnumerable<Finding> Of(PlantOperation operation)
    {
        var campaigns = operation.Campaigns.Select(run => new EarlierCampaign(run)).ToList();
        return operation.Campaigns.SelectMany(
            (run, index) => run.Once("repeated values", (campaigns[..index], operation.Methodology), OfCampaign)
        );
    }

    public static List<Finding> Of(CheckedHours year) =>
        Find(year.Methodology, year.Campaign, new N2oSeries(year.Hours.Select(hour => hour.Operating)), earlier: []);

    private static List<Finding> OfCampaign(
        CampaignRun run,
        (List<EarlierCampaign> Earlier, Methodology Methodology) terms
    ) => Find(terms.Methodology, run.Id, new N2oSeries(run.Hours), terms.Earlier.ConvertAll(other => other.Source));

    private static List<Finding> Find(Methodology methodology, string? campaign, N2oSeries series, List<Source> earlier)
    {
        var repeats = RepeatsIn(series, [.. earlier, new Source(campaign, series.BlockHashes(), new(series))]);
        if (repeats.MaxBy(repeat => repeat.Hours.Length) is not { } longest)
        {
            return [];
        }

        var place = longest.Campaign is null ? "" : $" in campaign {longest.Campaign}";
        var message =
            $"{longest.Hours.Length} hourly means of N2O from {longest.Hours[0].Start.Shown()} are, value for value, "
            + $"those from {longest.OriginalStart.Shown()}{place}. Most likely a file was copied, or a gap was filled.";
        var starts = repeats.SelectMany(repeat => repeat.Hours).Select(hour => hour.Start).Distinct().Order();

        // Nothing tells which is the copy, so both are in doubt.
        string[] concerned =
        [
            .. repeats.Select(repeat => repeat.Campaign).Append(campaign).OfType<string>().Distinct(),
        ];
        var finding = Repeated.Raise(methodology, campaign, message).During(starts);
        return [finding with { Campaigns = concerned.Length > 1 ? concerned : null }];
    }

    private static List<Repeat> RepeatsIn(N2oSeries series, List<Source> sources)
    {
        var blocks = new Dictionary<long, (Source Source, int First)>(sources.Sum(source => source.Hashes.Length));
        foreach (var source in sources)
        {
            for (var block = 0; block < source.Hashes.Length; block++)
            {
                blocks.TryAdd(source.Hashes[block], (source, block * N2oSeries.BlockHours));
            }
        }

        var repeats = new List<Repeat>();
        for (var index = 0; index + N2oSeries.BlockHours <= series.Values.Length; index++)
        {
            if (!blocks.TryGetValue(series.HashAt(index), out var block))
            {
                continue;
            }

            var original = block.Source.Series.Value;
            var shift = block.First - index;
            if (original == series && -shift < ShortestRepeatHours)
            {
                continue;
            }

            var (first, end) = EqualAround(index, series.Values, original.Values, shift);
            if (end - first >= ShortestRepeatHours && series.HasValues(FewestValuesInRepeat, first, end))
            {
                repeats.Add(
                    new Repeat(series.Hours[first..end], block.Source.Campaign, original.Hours[first + shift].Start)
                );
            }

            index = Math.Max(index, end - N2oSeries.BlockHours);
        }

        return repeats;
    }

    // The longest stretch around an index in which each value equals the original's, so many places away.
    private static (int First, int End) EqualAround(int index, double[] values, double[] original, int shift)
    {
        bool IsEqual(int at) =>
            at >= Math.Max(0, -shift)
            && at < Math.Min(values.Length, original.Length - shift)
            && values[at] == original[at + shift];

        var first = index;
        while (IsEqual(first - 1))
        {
            first--;
        }

        var end = index;
        while (IsEqual(end))
        {
            end++;
        }

        return (first, end);
    }

    /// <summary>Its hours are read only if one of its blocks is met again.</summary>
    private sealed class EarlierCampaign(CampaignRun run) : IFingerprinted
    {
        public string Fingerprint => run.Fingerprint;

        public Source Source =>
            field ??= new(
                run.Id,
                run.Once("blocks of n2o", static own => new N2oSeries(own.Hours).BlockHashes()),
                new(() => new N2oSeries(run.Hours))
            );
    }

    private sealed record Source(string? Campaign, long[] Hashes, Lazy<N2oSeries> Series);

    private sealed record Repeat(Hour[] Hours, string? Campaign, DateTimeOffset OriginalStart);
}
