using Ostwald.Contracts.Json;
using Ostwald.Contracts.Results;
using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Monitoring;
using Ostwald.Crediting.Reductions;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.Explaining;

/// <summary>Each figure of a campaign as its equation, the numbers in it, and its clause.</summary>
public sealed class Equations
{
    private const string FactorUnit = "t N2O/t acid";

    private readonly Ledger ledger;
    private readonly List<ExplainedFigure> figures = [];

    private Equations(Ledger ledger) => this.ledger = ledger;

    public static Explanation Explain(Ledger ledger, string campaignId)
    {
        var run = ledger.Run(campaignId);
        var equations = new Equations(ledger);
        var explanation = new Explanation(ledger.Plant.Id, run.Id, ledger.Methodology.Id, equations.figures);
        equations.Operation(run);
        equations.Envelope();
        if (ledger.Baselines.FirstOrDefault(one => one.Id == run.Id) is { } baseline)
        {
            var factor = baseline.FactorAt(ledger.Envelope.NormalCampaignLengthTonnes);
            equations.Hours(baseline.Campaign);
            equations.Baseline(baseline, factor, "", "emissionFactor");
            return explanation with
            {
                MassBridge = factor.Emissions is null
                    ? []
                    : MassBridge.Of(baseline.Campaign, factor.Emissions, ledger.Methodology),
            };
        }

        if (ledger.Projects.FirstOrDefault(one => one.Id == run.Id) is { } project)
        {
            equations.Hours(project.Campaign);
            equations.Project(project);
            equations.Reduction(project);
            return explanation with
            {
                MassBridge = project.Factor.Emissions is { } emissions
                    ? MassBridge.Of(project.Campaign, emissions, ledger.Methodology)
                    : [],
                Bridge = ReductionBridge.Of(ledger, project),
            };
        }

        return explanation;
    }

    private static string N(double? value) => value is null ? "undefined" : $"{value:G8}";

    private void Add(string name, string equation, string numbers, double? value, string unit, Topic topic) =>
        figures.Add(new(name, equation, numbers, value, unit, ledger.Methodology.Cite(topic)));

    private void Operation(CampaignRun run)
    {
        var signal = ledger.Operation.Operating.Signal;
        Add(
            "operatingHours",
            $"OH = hours in which {(signal == Contracts.Readings.Channel.Running ? "the running signal reaches 0.5" : $"the oxidation temperature reaches {ledger.Plant.OperatingTemperatureC} °C")}",
            $"{run.Hours.Count} of {(run.End - run.Start).TotalHours:0} hours",
            run.Hours.Count,
            "h",
            Topic.Monitoring
        );
        var sources = run
            .Hours.GroupBy(hour => hour.AcidSource)
            .Select(source =>
                $"{N(source.Sum(hour => hour.AcidTonnes))} ({OstwaldJson.NameOf(source.Key)}, {source.Count()} h)"
            );
        Add(
            "acidTonnes",
            "NAP = Σ acid of the operating hours, at 100%",
            string.Join(" + ", sources.DefaultIfEmpty("0")),
            run.AcidTonnes,
            "t",
            Topic.Production
        );
    }

    private void Envelope()
    {
        var history = ledger.Conditions.HistoricCampaigns.Select(ledger.Run).ToList();
        foreach (var parameter in EnvelopeParameter.All)
        {
            var (range, hours) = (
                parameter.In(ledger.Envelope),
                history.Sum(run => run.Hours.Count(hour => hour.Hour[parameter.Channel] is not null))
            );
            var numbers =
                hours == 0
                    ? "no history"
                    : $"{hours} operating hours of {string.Join(", ", history.Select(run => run.Id))}";
            foreach (
                var (end, value, statistic) in new[]
                {
                    ("min", range?.Min, "2.5th percentile"),
                    ("max", range?.Max, range?.Min is null ? "maximum" : "97.5th percentile"),
                }.Where(end => end.Item2 is not null)
            )
            {
                Add(
                    $"envelope.{parameter.Field}.{end}",
                    hours == 0 ? "Declared limit" : $"The {statistic} of historic {parameter.Title}",
                    numbers,
                    value,
                    parameter.Unit,
                    Topic.Envelope
                );
            }
        }

        var lengths = history.Any(run => run.Hours.Count > run.WithoutProduction.Count)
            ? $"({string.Join(" + ", history.Select(run => N(run.AcidTonnes)))}) / {history.Count}"
            : "no history: declared, if at all";
        Add(
            "envelope.normalCampaignLengthTonnes",
            "CL_normal = mean NAP of the historic campaigns",
            lengths,
            ledger.Envelope.NormalCampaignLengthTonnes,
            "t",
            Topic.CampaignLength
        );
    }

    private void Hours(MonitoredCampaign campaign)
    {
        var (downtime, outside, unsubstituted) = (
            campaign.Downtime.Count(),
            campaign.Hours.Count(hour => !hour.IsInside),
            campaign.Hours.Count(hour => hour.Unsubstituted is not null)
        );
        Add(
            "downtimeHours",
            "OH − hours with both concentration and flow",
            $"{campaign.Hours.Count} − {campaign.Hours.Count - downtime}",
            downtime,
            "h",
            Topic.Downtime
        );
        Add(
            "unsubstitutedHours",
            "Downtime hours that may not be substituted",
            $"{unsubstituted} of {downtime}",
            unsubstituted,
            "h",
            Topic.Downtime
        );
        Add(
            "hoursOutsideEnvelope",
            "Operating hours with a limited parameter missing or past its limit",
            $"{outside} of {campaign.Hours.Count}",
            outside,
            "h",
            Topic.Envelope
        );
    }

    private void Emissions(CampaignEmissions? emissions, string prefix, Topic topic)
    {
        static string Kept(int kept, int of, OutlierFilter filter) =>
            $"{kept} of {of} hours kept, within {N(filter.Mean)} ± 1.96 × {N(filter.StandardDeviation)}";
        var means = emissions?.Means;
        Add(
            $"{prefix}meanFlowNm3PerHour",
            "VSG = mean of the kept flows",
            means is null
                ? "the sample is empty"
                : Kept(
                    means.FlowSample.Count(hour => means.FlowFilter.Keeps(hour.Nm3PerHour)),
                    means.FlowSample.Count,
                    means.FlowFilter
                ),
            means?.FlowNm3PerHour,
            "Nm3/h",
            Topic.OutlierFilter
        );
        Add(
            $"{prefix}meanConcentrationMgPerNm3",
            ledger.Methodology.FlowWeighted
                ? "NCSG = Σ(c × v) / Σv, over hours with both kept"
                : "NCSG = mean of the kept concentrations",
            means is null
                ? "the sample is empty"
                : Kept(means.KeptConcentrations.Count, means.ConcentrationSample.Count, means.ConcentrationFilter),
            means?.ConcentrationMgPerNm3,
            "mg/Nm3",
            topic
        );
        if (ledger.Methodology.ShownAtKPa is var kPa and not Gas.NormalKPa)
        {
            Add(
                $"{prefix}atReferenceConditions.meanFlowM3PerHour",
                $"VSG at {kPa} kPa",
                $"{N(means?.FlowNm3PerHour)} × {Gas.NormalKPa} / {kPa}",
                means?.FlowNm3PerHour * Gas.NormalKPa / kPa,
                "m3/h",
                topic
            );
            Add(
                $"{prefix}atReferenceConditions.meanConcentrationMgPerM3",
                $"NCSG at {kPa} kPa",
                $"{N(means?.ConcentrationMgPerNm3)} × {kPa} / {Gas.NormalKPa}",
                means?.ConcentrationMgPerNm3 * kPa / Gas.NormalKPa,
                "mg/m3",
                topic
            );
        }

        Add(
            $"{prefix}n2oTonnes",
            "N2O = VSG × NCSG × 1e-9 × measured hours + substituted mass",
            $"{N(means?.FlowNm3PerHour)} × {N(means?.ConcentrationMgPerNm3)} × 1e-9 × {N(emissions?.MeasuredHours)} + {N(emissions?.SubstitutedTonnes)}",
            emissions?.N2oTonnes,
            "t",
            topic
        );
    }

    private void Baseline(BaselineCampaign baseline, BaselineFactor factor, string prefix, string name)
    {
        Emissions(factor.Emissions, prefix, Topic.BaselineFactor);
        Add(
            name,
            $"EF_BL = (1 − UNC/100) × N2O / NAP, of {baseline.Id}",
            $"(1 − {N(baseline.UncertaintyPercent)}/100) × {N(factor.Emissions?.N2oTonnes)} / {N(baseline.AcidTonnes)}",
            factor.Value,
            FactorUnit,
            Topic.BaselineFactor
        );
    }

    private void Project(ProjectCampaign project)
    {
        var (factor, applied) = (project.Factor, project.Applied);
        var (deduction, deducted) = ledger.Methodology.DeductsUncertaintyFromProject
            ? ("(1 − UNC/100) × ", $"(1 − {N(ledger.Uncertainty?.Percent)}/100) × ")
            : ("", "");
        Emissions(factor.Emissions, "", Topic.ProjectFactor);
        Add(
            "emissionFactor",
            $"EF_n = {deduction}N2O / NAP, less any unsubstituted hours' acid",
            $"{deducted}{N(factor.Emissions?.N2oTonnes)} / {N(factor.DivisorTonnes)}",
            factor.Value,
            FactorUnit,
            Topic.ProjectFactor
        );
        if (applied?.Minimum is { } minimum)
        {
            Add(
                "raisedFactor",
                "max(EF_n, EF_min), the lowest of the first ten",
                $"max({N(factor.Value)}, {N(minimum)})",
                applied.Raised,
                FactorUnit,
                Topic.MinimumFactor
            );
        }

        if (applied?.MovingAverage is { } average)
        {
            var soFar = ledger
                .Projects.Select(other => other.Applied)
                .Where(other => other is { Number: > 0 } && other.Number <= applied.Number);
            Add(
                "movingAverageFactor",
                "EF_ma = (EF_1 + … + EF_n) / n",
                $"({string.Join(" + ", soFar.Select(other => N(other!.Raised)))}) / {applied.Number}",
                average,
                FactorUnit,
                Topic.MovingAverage
            );
        }

        Add(
            "appliedFactor",
            applied?.MovingAverage is null ? "EF_p = EF_n" : "EF_p = max(EF_n, EF_ma)",
            applied?.MovingAverage is null
                ? N(applied?.Raised)
                : $"max({N(applied.Raised)}, {N(applied.MovingAverage)})",
            applied?.Value,
            FactorUnit,
            Topic.MovingAverage
        );
    }

    private void Reduction(ProjectCampaign project)
    {
        if ((ledger.Reference, project.Reference) is ({ } reference, { } factor))
        {
            Add(
                "baseline.lengthTonnes",
                "L = min(CL_normal, NAP)",
                $"min({N(ledger.Envelope.NormalCampaignLengthTonnes)}, {N(project.Campaign.Run.AcidTonnes)})",
                factor.LengthTonnes,
                "t",
                Topic.CampaignLength
            );
            Baseline(reference, factor, "baseline.", "baseline.emissionFactor");
        }

        Add(
            "baselineFactor",
            project.Ceiling is { } ceiling ? $"min(EF_BL, {ceiling.Reason})" : "EF_BL, as the gauze is unchanged",
            project.Ceiling is null
                ? N(project.Reference?.Value)
                : $"min({N(project.Reference?.Value)}, {N(project.Ceiling.Factor)})",
            project.BaselineFactor,
            FactorUnit,
            Topic.Gauze
        );
        foreach (var cap in project.Hours.Select(hour => hour.Cap).OfType<RegulatoryCap>().Distinct())
        {
            Add(
                $"regulation.{cap.Regulation.From:yyyy-MM-dd}",
                $"EF_reg from a {OstwaldJson.NameOf(cap.Regulation.Kind)} limit",
                $"limit {N(cap.Regulation.Limit)}",
                cap.Factor,
                FactorUnit,
                Topic.Regulation
            );
        }

        var acidTonnes = project.Campaign.Run.AcidTonnes;
        Add(
            "creditedAcidTonnes",
            "NAP − acid outside the crediting period, past capacity or unsubstituted",
            $"{N(acidTonnes)} − {N(Math.Round(acidTonnes - project.CreditedAcidTonnes, 6) + 0.0)}",
            project.CreditedAcidTonnes,
            "t",
            Topic.Reductions
        );
        string Terms(IEnumerable<CreditedHour> hours) =>
            string.Join(
                " + ",
                hours
                    .GroupBy(hour => project.BaselineFactor is { } own ? hour.Baseline(own) : (double?)null)
                    .Select(part =>
                        $"({N(part.Key)} − {N(project.Applied?.Value)}) × {N(part.Sum(hour => hour.CreditedTonnes))} × {N(project.Gwp)}"
                    )
                    .DefaultIfEmpty("0")
            );
        foreach (var (year, tonnes) in project.Vintages())
        {
            Add(
                $"vintages.{year}",
                $"ER of the hours in {year}",
                Terms(project.Hours.Where(hour => hour.Hour.Start.Year == year)),
                tonnes,
                "t CO2e",
                Topic.Reductions
            );
        }

        Add(
            "reductionTonnesCo2e",
            "ER = Σ (min(baseline factor, EF_reg) − EF_p) × credited acid × GWP",
            Terms(project.Hours),
            project.ReductionTonnesCo2e,
            "t CO2e",
            Topic.Reductions
        );
    }
}
