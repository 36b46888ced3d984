using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;

namespace Ostwald.Crediting.Explaining;

/// <summary>Why each hour was used, dropped or substituted.</summary>
public sealed class HourAccounts
{
    private readonly Ledger ledger;
    private readonly CampaignRun run;
    private readonly Dictionary<DateTimeOffset, OperatingHour> operating;
    private readonly Dictionary<DateTimeOffset, MonitoredHour> monitored;
    private readonly Dictionary<DateTimeOffset, CreditedHour> credited;
    private readonly HashSet<DateTimeOffset> withinLength;
    private readonly CampaignEmissions? emissions;
    private readonly ProjectCampaign? project;

    private HourAccounts(Ledger ledger, CampaignRun run)
    {
        (this.ledger, this.run, project) = (ledger, run, ledger.Projects.FirstOrDefault(one => one.Id == run.Id));
        emissions = project?.Factor.Emissions
            ?? ledger
                .Baselines.FirstOrDefault(one => one.Id == run.Id)
                ?.FactorAt(ledger.Envelope.NormalCampaignLengthTonnes)
                .Emissions;
        operating = run.Hours.Union(run.WithoutProduction).ToDictionary(hour => hour.Start);
        monitored = ledger.Monitored.FirstOrDefault(one => one.Id == run.Id)?.Hours.ToDictionary(hour => hour.Start)
            ?? [];
        credited = project?.Hours.ToDictionary(hour => hour.Hour.Start) ?? [];
        withinLength = [.. emissions?.Means.ConcentrationSample.Select(hour => hour.Start) ?? []];
    }

    public static IReadOnlyList<HourAccount> OfCampaign(Ledger ledger, string campaignId)
    {
        var accounts = new HourAccounts(ledger, ledger.Run(campaignId));
        return [.. ledger.Operation.Clock.Hours(accounts.run.Start, accounts.run.End).Select(accounts.Of)];
    }

    /// <summary>The hour that holds <paramref name="time"/>.</summary>
    public static HourAccount At(Ledger ledger, PlantTime time)
    {
        var start = ledger.Operation.Clock.HourStart(ledger.Operation.Clock.Resolve(time));
        return ledger.Operation.Campaigns.FirstOrDefault(run => run.Holds(start)) is { } run
            ? new HourAccounts(ledger, run).Of(start)
            : Plain(ledger.Operation.Hours.At(start), HourUse.OutsideCampaigns, ["It lies in no campaign."]);
    }

    private static HourAccount Plain(Hour hour, HourUse use, IReadOnlyList<string> reasons) =>
        new(hour.Start, use, reasons)
        {
            ConcentrationMgPerNm3 = hour[Channel.N2o],
            FlowNm3PerHour = hour[Channel.Flow],
        };

    private HourAccount Of(DateTimeOffset start)
    {
        var hour = ledger.Operation.Hours.At(start);
        var signal = ledger.Operation.Operating.Signal;
        List<string> reasons = hour[signal] is null
            ? [$"It has no {OstwaldJson.NameOf(signal)} value, so the nearest hours decide whether it operated."]
            : [];
        var account = (operating.GetValueOrDefault(start), monitored.GetValueOrDefault(start)) switch
        {
            (null, _) => Plain(
                hour,
                HourUse.NotOperating,
                [
                    .. reasons,
                    hour[signal] is { } value
                        ? $"The plant did not operate: {OstwaldJson.NameOf(signal)} was {value:0.##}."
                        : "The plant did not operate.",
                ]
            ),
            (_, { } measured) => Monitored(measured, reasons),
            _ when run.Kind == CampaignKind.Baseline => Plain(
                hour,
                HourUse.LeftOut,
                [.. reasons, "It has no production figure, so the baseline leaves it out."]
            ),
            _ => Plain(
                hour,
                HourUse.History,
                [
                    .. reasons,
                    ledger.Conditions.HistoricCampaigns.Contains(run.Id)
                        ? "It helps to set the envelope."
                        : "Its campaign is abnormal, or not among the last five.",
                ]
            ),
        };
        return account with { Campaign = run.Id, AcidTonnes = operating.GetValueOrDefault(start)?.AcidTonnes };
    }

    private HourAccount Monitored(MonitoredHour hour, List<string> reasons)
    {
        reasons.AddRange([
            .. Provenance(hour, hour.Concentration, "concentration"),
            .. Provenance(hour, hour.Flow, "flow"),
        ]);
        var use =
            hour.IsMeasured ? InSample(hour, reasons)
            : hour.Substitute is null ? HourUse.Unsubstituted
            : HourUse.Substituted;
        if (!hour.IsMeasured)
        {
            var capped =
                emissions?.N2oTonnesOf(hour) < hour.Substitute?.N2oTonnes
                    ? ", and lowered to the baseline's mean hour"
                    : "";
            reasons.Add(
                hour.Substitute is { } substitute
                    ? $"It is substituted by {substitute.Basis}{capped}."
                    : $"It is not substituted: {hour.Unsubstituted ?? "the campaign has no measured hour"}."
            );
        }

        var credit = credited.GetValueOrDefault(hour.Start);
        reasons.AddRange(
            new[]
            {
                hour.Operating.AcidSource == AcidSource.None ? "It has no production figure, and counts as 0 t." : null,
                credit is { WithinCapacityTonnes: null } ? "It lies outside the crediting period." : null,
                credit?.WithinCapacityTonnes < hour.AcidTonnes
                    ? "Its acid passes the crediting year's design capacity."
                    : null,
                credit?.Cap?.Factor < project?.BaselineFactor
                    ? $"The legal limit from {credit!.Cap!.Regulation.From:yyyy-MM-dd} is its baseline."
                    : null,
            }.OfType<string>()
        );
        return new HourAccount(hour.Start, use, reasons)
        {
            ConcentrationMgPerNm3 = hour.Concentration.Value,
            FlowNm3PerHour = hour.Flow.Value,
            N2oTonnes = emissions?.N2oTonnesOf(hour),
            CreditedAcidTonnes = credit?.CreditedTonnes,
            ReductionTonnesCo2e = credit is null ? null : project!.ReductionOf(credit),
        };
    }

    private IEnumerable<string> Provenance(MonitoredHour hour, StackValue value, string name)
    {
        var readings = ledger.Operation.Readings;
        var count = readings.Hours.Find(hour.Start.ToUnixTimeSeconds())?.Counts[(int)value.Source] ?? 0;
        var needed = Math.Ceiling(
            (ledger.Operation.ValidHourShare * readings.Channels.GetValueOrDefault(value.Source)?.ReadingsPerHour ?? 1)
                - 1e-9
        );
        var function = ledger.Quality.Functions.FirstOrDefault(one =>
            one.Channel == value.Source && one.HoldsAt(hour.Start)
        );
        return new[]
        {
            value.VoidedBy is { } period
                ? $"Test {Quoted.Printable(period.Test)} voids its {name}, by {period.Cause}."
                : null,
            value is { Value: null, VoidedBy: null }
                ? $"Its {name} has {count} valid readings, and needs {needed}."
                : null,
            value.Source.IsStandIn() ? $"Its {name} comes from {OstwaldJson.NameOf(value.Source)}." : null,
            value.Value is not null && function is not null
                ? $"Its {name} is calibrated by {function.Test}: {function.Slope:G6} × mean + {function.Intercept:G6}."
                : null,
            value.CorrectedBy is { } late
                ? $"Its {name} is {(run.Kind == CampaignKind.Baseline ? "lowered" : "raised")} by {late.ErrorPercent}%, because test {late.Test} was late."
                : null,
        }.OfType<string>();
    }

    private HourUse InSample(MonitoredHour hour, List<string> reasons)
    {
        var filtersByEnvelope = run.Kind == CampaignKind.Baseline || ledger.Methodology.EnvelopeFiltersProject;
        if (!hour.IsInside)
        {
            reasons.Add(
                $"It is outside the envelope ({string.Join(", ", ledger.Envelope.Breaches(hour.Operating.Hour))}){(filtersByEnvelope ? ", so it enters neither mean, and counts at the means" : ", which drops no project hour under this methodology")}."
            );
        }

        if ((!hour.IsInside && filtersByEnvelope) || emissions?.Means is not { } means)
        {
            reasons.AddRange(emissions is null ? ["The campaign has no means."] : []);
            return HourUse.Dropped;
        }

        var keepsFlow = means.FlowFilter.Keeps(hour.Nm3PerHour);
        var concentrationDropped =
            !withinLength.Contains(hour.Start) ? "lies past the normal campaign length"
            : !means.ConcentrationFilter.Keeps(hour.MgPerNm3)
                ? $"is an outlier, outside {means.ConcentrationFilter.Low:0.##} to {means.ConcentrationFilter.High:0.##} mg/Nm3"
            : !keepsFlow && ledger.Methodology.FlowWeighted ? "has no kept flow to be weighted by"
            : null;
        reasons.Add(
            concentrationDropped is null
                ? "Its concentration enters NCSG."
                : $"Its concentration {concentrationDropped}."
        );
        reasons.Add(
            keepsFlow
                ? "Its flow enters VSG."
                : $"Its flow is an outlier, outside {means.FlowFilter.Low:0.#} to {means.FlowFilter.High:0.#} Nm3/h."
        );
        return (keepsFlow, concentrationDropped is null) switch
        {
            (true, true) => HourUse.Used,
            (false, false) => HourUse.Dropped,
            _ => HourUse.PartlyUsed,
        };
    }
}
