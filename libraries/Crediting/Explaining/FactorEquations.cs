using Ostwald.Crediting.Baseline;
using Ostwald.Crediting.Means;
using Ostwald.Crediting.Project;
using Ostwald.Crediting.Reductions;
using Ostwald.Crediting.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using static Ostwald.Crediting.Explaining.FigureList;

namespace Ostwald.Crediting.Explaining;

/// <summary>The equations from a campaign's means to its factor.</summary>
internal static class FactorEquations
{
    private const string EmptySample = "the sample is empty";

    /// <param name="prefix">Goes before each name, where the baseline is shown as part of a project campaign.</param>
    public static void AddBaselineFactor(
        this FigureList figures,
        BaselineCampaign baseline,
        BaselineFactor factor,
        string prefix
    )
    {
        figures.AddEmissions(factor.Emissions, prefix, Topic.BaselineFactor);

        var uncertainty = Number(baseline.UncertaintyPercent);
        var n2o = Number(factor.Emissions?.N2oTonnes);
        figures.Add(
            $"{prefix}emissionFactor",
            $"EF_BL = (1 − UNC/100) × N2O / NAP, of {baseline.Id}",
            $"(1 − {uncertainty}/100) × {n2o} / {Number(baseline.AcidTonnes)}",
            factor.Value,
            FactorUnit,
            Topic.BaselineFactor
        );
    }

    public static void AddProjectFactor(this FigureList figures, Ledger ledger, ProjectCampaign project)
    {
        var factor = project.Factor;
        factor.Mass.Explain(figures);

        var deducts = figures.Methodology.DeductsUncertaintyFromProject;
        var deduction = deducts ? "(1 − UNC/100) × " : "";
        var deductionNumbers = deducts ? $"(1 − {Number(ledger.Uncertainty?.Percent)}/100) × " : "";
        figures.Add(
            "emissionFactor",
            $"EF_n = {deduction}N2O / NAP, less any unsubstituted hours' acid",
            $"{deductionNumbers}{Number(factor.Mass.N2oTonnes)} / {Number(factor.DivisorTonnes)}",
            factor.Value,
            FactorUnit,
            Topic.ProjectFactor
        );

        var applied = project.Applied;
        if (applied?.Minimum is { } minimum)
        {
            figures.Add(
                "raisedFactor",
                "max(EF_n, EF_min), the lowest of the first ten",
                $"max({Number(factor.Value)}, {Number(minimum)})",
                applied.Raised,
                FactorUnit,
                Topic.MinimumFactor
            );
        }

        if (applied?.MovingAverage is { } average)
        {
            figures.AddMovingAverage(ledger, applied, average);
        }
        else
        {
            figures.Add(
                "appliedFactor",
                "EF_p = EF_n",
                Number(applied?.Raised),
                applied?.Value,
                FactorUnit,
                Topic.MovingAverage
            );
        }
    }

    public static void AddEmissions(this FigureList figures, CampaignEmissions? emissions, string prefix, Topic topic)
    {
        var means = emissions?.Means;
        figures.Add(
            $"{prefix}meanFlowNm3PerHour",
            "VSG = mean of the kept flows",
            means is null ? EmptySample : KeptFlows(means),
            means?.FlowNm3PerHour,
            "Nm3/h",
            Topic.OutlierFilter
        );

        var concentrationEquation = figures.Methodology.FlowWeighted
            ? "NCSG = Σ(c × v) / Σv, over hours with both kept"
            : "NCSG = mean of the kept concentrations";
        figures.Add(
            $"{prefix}meanConcentrationMgPerNm3",
            concentrationEquation,
            means is null ? EmptySample : KeptConcentrations(means),
            means?.ConcentrationMgPerNm3,
            "mg/Nm3",
            topic
        );

        if (figures.Methodology.ShownAtKPa != Gas.NormalKPa)
        {
            figures.AddMeansAtShownPressure(means, $"{prefix}atReferenceConditions", topic);
        }

        var hourlyMass = $"{Number(means?.FlowNm3PerHour)} × {Number(means?.ConcentrationMgPerNm3)} × 1e-9";
        figures.Add(
            $"{prefix}n2oTonnes",
            "N2O = VSG × NCSG × 1e-9 × measured hours + substituted mass",
            $"{hourlyMass} × {Number(emissions?.MeasuredHours)} + {Number(emissions?.SubstitutedTonnes)}",
            emissions?.N2oTonnes,
            "t",
            topic
        );
    }

    private static void AddMovingAverage(this FigureList figures, Ledger ledger, AppliedFactor applied, double average)
    {
        var series = ledger.Projects.Select(project => project.Applied).OfType<AppliedFactor>();
        var soFar = series.Where(other => other.Number > 0 && other.Number <= applied.Number);
        var terms = string.Join(" + ", soFar.Select(other => Number(other.Raised)));
        figures.Add(
            "movingAverageFactor",
            "EF_ma = (EF_1 + … + EF_n) / n",
            $"({terms}) / {applied.Number}",
            average,
            FactorUnit,
            Topic.MovingAverage
        );
        figures.Add(
            "appliedFactor",
            "EF_p = max(EF_n, EF_ma)",
            $"max({Number(applied.Raised)}, {Number(average)})",
            applied.Value,
            FactorUnit,
            Topic.MovingAverage
        );
    }

    private static void AddMeansAtShownPressure(this FigureList figures, CampaignMeans? means, string name, Topic topic)
    {
        var kPa = figures.Methodology.ShownAtKPa;
        var shown = CampaignFigures.AtPressure(means, kPa);
        figures.Add(
            $"{name}.meanFlowM3PerHour",
            $"VSG at {kPa} kPa",
            $"{Number(means?.FlowNm3PerHour)} × {Gas.NormalKPa} / {kPa}",
            shown?.MeanFlowM3PerHour,
            "m3/h",
            topic
        );
        figures.Add(
            $"{name}.meanConcentrationMgPerM3",
            $"NCSG at {kPa} kPa",
            $"{Number(means?.ConcentrationMgPerNm3)} × {kPa} / {Gas.NormalKPa}",
            shown?.MeanConcentrationMgPerM3,
            "mg/m3",
            topic
        );
    }

    private static string KeptFlows(CampaignMeans means)
    {
        var kept = means.FlowSample.Count(hour => means.FlowFilter.Keeps(hour.Nm3PerHour));
        return Kept(kept, means.FlowSample.Count, means.FlowFilter);
    }

    private static string KeptConcentrations(CampaignMeans means) =>
        Kept(means.KeptConcentrations.Count, means.ConcentrationSample.Count, means.ConcentrationFilter);

    private static string Kept(int kept, int sampled, OutlierFilter filter) =>
        $"{kept} of {sampled} hours kept, within {Number(filter.Mean)} ± 1.96 × {Number(filter.StandardDeviation)}";
}
