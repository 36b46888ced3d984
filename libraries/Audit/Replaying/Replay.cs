using Ostwald.Audit.History;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Auditing;
using Ostwald.Contracts.Emissions;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting;
using Ostwald.Crediting.Annual;
using Ostwald.Crediting.Results;
using Ostwald.Envelopes.Record;
using Ostwald.Plants.Methodologies;
using Ostwald.Quality.Record;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.Replaying;

/// <summary>
/// Folds exactly the events that a result pins, runs on them the version of the rules that it names, and compares the
/// outcome with that result, to the last bit.
/// </summary>
public sealed class Replay
{
    private readonly PlantHistory history;
    private readonly ReplayBasis basis;
    private readonly string campaign;
    private readonly RawReadings? raw;
    private readonly RulesCatalogue rules;
    private readonly List<string> differences = [];
    private readonly Claim? claimed;
    private TodaysFigures? today;

    private Replay(
        PlantHistory history,
        ReplayBasis basis,
        string campaign,
        RawReadings? raw,
        RulesCatalogue rules,
        Claim? claimed
    )
    {
        this.history = history;
        this.basis = basis;
        this.campaign = campaign;
        this.raw = raw;
        this.rules = rules;
        this.claimed = claimed;
    }

    private string RulesVersion => basis.RulesVersion ?? rules.Current;

    /// <param name="raw">With it, the hours too are worked out again, from the original files.</param>
    /// <param name="rules">By default, those of this release.</param>
    /// <param name="claimed">A period's figures are in no result. These are compared with them.</param>
    public static ReplayResult Of(
        PlantHistory history,
        ReplayBasis basis,
        string campaign,
        RawReadings? raw,
        RulesCatalogue? rules = null,
        Claim? claimed = null
    ) => new Replay(history, basis, campaign, raw, rules ?? RulesCatalogue.Released, claimed).Run();

    private ReplayResult Run()
    {
        var expected = Claim.IsCampaign(campaign) ? basis.Expected?.Campaign(campaign) : claimed?.Figures;

        // Checking the hashes takes about as long as calculating, so the two run side by side.
        var breaks = Task.Run(Breaks);
        PresentPlant? result = null;
        try
        {
            result = history.Examine(Recompute);
        }
        catch (Exception fault) when (PlantHistory.IsDamage(fault))
        {
            differences.Add($"The figures cannot be recomputed. {fault.Message}");
        }

        var broken = breaks.GetAwaiter().GetResult();
        if (broken.Count == 0)
        {
            // Sound events that name rules which this release lacks are not a figure that differs.
            rules.CheckHas(RulesVersion);
        }

        differences.InsertRange(0, broken);
        var replayed = result?.ClaimOf(campaign).Figures;
        var recorded = expected ?? replayed ?? throw new ConflictException(string.Join(" ", differences));
        return new ReplayResult(history.Plant, campaign, basis.Time, Deep: raw is not null, recorded)
        {
            Replayed = replayed,
            Differences = differences,
            RecordedRulesVersion = RulesVersion,
            RulesVersion = RulesVersion,
            Inputs = basis.Inputs,
            ComparedWith = basis.ComparedWith,
            UnderTodaysRules = today,
        };
    }

    private List<string> Breaks()
    {
        // An edited time could hide an event from an instant, and only that event's own hash would show it.
        var read = basis.ComparedWith == ComparedWith.Nothing ? history.EnteredHeads() : basis.Inputs;
        var pinned = read.Union(basis.LastRecorded?.Inputs ?? []);
        return [.. history.Breaks(pinned, "the result").Distinct()];
    }

    private PresentPlant Recompute()
    {
        var inputs = ReadInputs();
        var ledger = inputs.Calculate(rules.Select(inputs.Plant.Methodology, RulesVersion));
        var result = new PresentPlant(ledger.Result(), ledger);
        if (basis.Expected is { } expected)
        {
            Compare(expected, result.ClaimOf(campaign), result.Result, ledger);
        }

        if (RulesVersion != rules.Current)
        {
            today = UnderTodaysRules(inputs, result);
        }

        return result;
    }

    private void Compare(PlantResult expected, Claim claim, PlantResult result, Ledger ledger)
    {
        differences.AddRange(
            claim.Campaigns.SelectMany(id => FieldDifferences.Between(id, expected.Campaign(id), result.Campaign(id)))
        );
        if (claimed is not null && !Claim.IsCampaign(campaign))
        {
            differences.AddRange(FieldDifferences.Between(campaign, claimed.Figures, claim.Figures));
            differences.AddRange(FieldDifferences.Between(campaign, claimed.Period, claim.Period));
            differences.AddRange(
                FieldDifferences.Between(
                    campaign,
                    claimed.Emissions?.WithoutFindings(),
                    claim.Emissions?.WithoutFindings()
                )
            );
            differences.AddRange(
                FieldDifferences.Between("findings", CodesOf(claimed.Emissions), CodesOf(claim.Emissions))
            );
        }

        differences.AddRange(
            basis.ComparedWith == ComparedWith.RecordedResult
                ? AssessmentDifferences(ledger)
                : FieldDifferences.Between("envelope", expected.Envelope, ledger.Envelope)
        );
        differences.AddRange(UnrecordedFindings(expected, result));
    }

    private TodaysFigures? UnderTodaysRules(PlantInputs inputs, PresentPlant replayed)
    {
        var ledger = inputs.Calculate(rules.Select(inputs.Plant.Methodology, rules.Current));
        if (new PresentPlant(ledger.Result(), ledger).FindClaim(campaign)?.Figures is not { } figures)
        {
            return null;
        }

        var moved = FieldDifferences.Between(campaign, replayed.ClaimOf(campaign).Figures, figures, "then", "today");
        return new TodaysFigures(rules.Current, figures, [.. moved]);
    }

    private PlantInputs ReadInputs()
    {
        var record = raw is null ? null : history.Fold(ReadingsRecord.Stream, basis.Inputs);
        var inputs = history.InputsAt(basis.Inputs)
            ?? throw new InvalidDataException("The plant's own events are gone.");
        if (record is null)
        {
            return inputs;
        }

        var (readings, difference) = raw!.Recompute(record);
        if (difference is not null)
        {
            differences.Add(difference);
        }

        return inputs with
        {
            Readings = readings,
        };
    }

    // The envelope and the quality assessment are recorded by services of their own, so they are checked too.
    private IEnumerable<string> AssessmentDifferences(Ledger ledger)
    {
        var envelope = history.Fold(EnvelopeRecord.Stream, basis.Inputs).Assessment.Envelope;
        var quality = history.Fold(AssessmentRecord.Stream, basis.Inputs).Assessment;
        return
        [
            .. FieldDifferences.Between("envelope", envelope, ledger.Envelope),
            .. FieldDifferences.Between(
                "quality",
                quality with
                {
                    Findings = [],
                },
                ledger.Quality with
                {
                    Findings = [],
                }
            ),
        ];
    }

    private static string CodesOf(YearEmissions? emissions) =>
        string.Join(
            ", ",
            (emissions?.Findings() ?? [])
                .Where(finding => finding.Severity == Severity.Blocking)
                .Select(finding => finding.Code)
        );

    // A blocking finding that was kept from the verifier matters as much as a figure.
    private static IEnumerable<string> UnrecordedFindings(PlantResult recorded, PlantResult replayed)
    {
        var unrecorded = BlockingFindingsOf(replayed).Except(BlockingFindingsOf(recorded));
        return unrecorded.Select(finding => $"The blocking finding '{finding}' was not recorded.");
    }

    private static IEnumerable<string> BlockingFindingsOf(PlantResult result) =>
        result
            .Findings.Where(finding => finding.Severity == Severity.Blocking)
            .Select(finding => $"{finding.Code} {finding.Campaign}".Trim());
}
