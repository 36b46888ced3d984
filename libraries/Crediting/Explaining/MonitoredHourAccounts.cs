using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Mass;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Explaining;

/// <summary>What became of an operating hour of a baseline or project campaign, a sentence for each rule.</summary>
internal sealed class MonitoredHourAccounts
{
    // Keeps a share such as 2/3 × 1800 from being rounded up past its whole number.
    private const double RoundingError = 1e-9;

    private readonly Ledger ledger;
    private readonly bool isBaseline;
    private readonly ProjectCampaign? project;
    private readonly CampaignMass mass;
    private readonly Dictionary<DateTimeOffset, CreditedHour> creditedHours;

    public MonitoredHourAccounts(Ledger ledger, CampaignRun run)
    {
        this.ledger = ledger;
        isBaseline = run.Kind == CampaignKind.Baseline;
        project = ledger.FindProject(run.Id);
        mass = ledger.FindBaseline(run.Id) is { } baseline
            ? new MassAtMeans(baseline.Campaign, ledger.ReportedFactorOf(baseline).Emissions, ledger.Methodology)
            : project!.Factor.Mass;
        creditedHours = project?.Hours.ToDictionary(hour => hour.Hour.Start) ?? [];
    }

    public HourAccount Of(MonitoredHour hour)
    {
        var reasons = new List<string>();
        reasons.AddRange(Provenance(hour, hour.Concentration, "concentration"));
        reasons.AddRange(Provenance(hour, hour.Flow, "flow"));
        var use = hour.IsMeasured ? mass.ExplainHour(hour, ledger.Envelope, reasons) : ExplainDowntime(hour, reasons);

        var credited = creditedHours.GetValueOrDefault(hour.Start);
        reasons.AddRange(LimitsOnAcid(hour, credited));
        return new HourAccount(hour.Start, use, reasons)
        {
            ConcentrationMgPerNm3 = hour.Concentration.Value,
            FlowNm3PerHour = hour.Flow.Value,
            N2oTonnes = mass.N2oTonnesOf(hour),
            CreditedAcidTonnes = credited?.CreditedTonnes,
            ReductionTonnesCo2e = credited is null ? null : project?.ReductionOf(credited),
        };
    }

    private IEnumerable<string> Provenance(MonitoredHour hour, StackValue value, string name)
    {
        if (value.VoidedBy is { } period)
        {
            yield return $"Test {Quoted.Printable(period.Test)} voids its {name}, by {period.Cause}.";
        }
        else if (value.Exceeded is { } range)
        {
            yield return $"Its {name} is above the full scale of analyser {range.Analyser}, and so is missing.";
        }
        else if (value.Value is null)
        {
            var means = ledger.Operation.Readings.Hours.Find(hour.Start.ToUnixTimeSeconds());
            var count = means?.Counts[(int)value.Source] ?? 0;
            yield return $"Its {name} has {count} valid readings, and needs {ReadingsNeeded(value.Source)}.";
        }

        if (value.Source.IsStandIn())
        {
            yield return $"Its {name} comes from {OstwaldJson.NameOf(value.Source)}.";
        }

        var function = ledger.Quality.Functions.FirstOrDefault(known =>
            known.Channel == value.Source && known.HoldsAt(hour.Start)
        );
        if (value.Value is not null && function is not null)
        {
            var line = $"{function.Slope:G6} × mean + {function.Intercept:G6}";
            yield return $"Its {name} is calibrated by {function.Test}: {line}.";
        }

        if (value.CorrectedBy is { } late)
        {
            var direction = isBaseline ? "lowered" : "raised";
            yield return $"Its {name} is {direction} by {late.ErrorPercent}%, because test {late.Test} was late.";
        }
    }

    private double ReadingsNeeded(Channel channel)
    {
        if (!ledger.Operation.Readings.Channels.TryGetValue(channel, out var rate))
        {
            return 1;
        }

        return Math.Ceiling((ledger.Operation.ValidHourShare * rate.ReadingsPerHour) - RoundingError);
    }

    private HourUse ExplainDowntime(MonitoredHour hour, List<string> reasons)
    {
        if (hour.Substitute is not { } substitute)
        {
            reasons.Add($"It is not substituted: {hour.Unsubstituted ?? "the campaign has no measured hour"}.");
            return HourUse.Unsubstituted;
        }

        var wasLowered = mass.N2oTonnesOf(hour) < substitute.N2oTonnes;
        var lowering = wasLowered ? ", and lowered to the baseline's mean hour" : "";
        reasons.Add($"It is substituted by {substitute.Basis}{lowering}.");
        return HourUse.Substituted;
    }

    private IEnumerable<string> LimitsOnAcid(MonitoredHour hour, CreditedHour? credited)
    {
        if (hour.Operating.AcidSource == AcidSource.None)
        {
            yield return "It has no production figure, and counts as 0 t.";
        }

        if (credited?.LacksBaseline == true)
        {
            yield return "It lies before the first stated factor.";
        }

        if (credited is { WithinCapacityTonnes: null } && ledger.Methodology.EarnsCredits)
        {
            yield return "It lies outside the crediting period.";
        }

        if (credited?.WithinCapacityTonnes < hour.AcidTonnes)
        {
            yield return "Its acid passes the crediting year's design capacity.";
        }

        if (credited?.Cap is { } cap && cap.Factor < project?.Baseline.FactorAt(hour.Start))
        {
            yield return $"The legal limit from {cap.Regulation.From:yyyy-MM-dd} is its baseline.";
        }
    }
}
