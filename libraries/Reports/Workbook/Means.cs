using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>
/// Gives either one hour's cell of a column or its whole range, so that a rule is written once for both.
/// </summary>
internal delegate Term CellOrRange(Column column);

/// <summary>VSG and NCSG, each after the outlier filter.</summary>
internal sealed class Means
{
    private const double Deviations = 1.96;

    private readonly CampaignSheet hours;
    private readonly Column keptFlow;

    public Means(CampaignSheet hours)
    {
        this.hours = hours;
        hours.Sheet.Heading("Flow");
        var filter = AddOutlierFilter(hours, hours.Sampled.Range, hours.Flow.Numbers, "Nm3/h");
        keptFlow = hours.Sheet.Add("Flow kept", Look.Whole, row => filter.Keeps(hours.Sampled[row], hours.Flow[row]));
        var mean = WeightedMean(keptFlow.Range, hours.Flow.Numbers);
        FlowNm3PerHour = AddMean(hours, "VSG, the mean of the kept flows", mean, "Nm3/h");
    }

    public Term FlowNm3PerHour { get; }

    /// <summary>The campaign's own NCSG, with a column that shows which hours it keeps.</summary>
    public Term Concentration(Func<CellOrRange, Term> inSample)
    {
        hours.Sheet.Heading("Concentration");
        var sample = inSample(column => column.Range);
        var filter = AddOutlierFilter(hours, sample, hours.Concentration.Numbers, "mg/Nm3");
        Term IsKept(int row) => filter.Keeps(inSample(column => column[row]), hours.Concentration[row]);

        var kept = hours.Sheet.Add("N2O kept", Look.Whole, IsKept);
        var concentration = AddMeanConcentration(hours, kept.Range);

        var kPa = hours.Methodology.ShownAtKPa;
        if (kPa != Gas.NormalKPa)
        {
            AddMean(hours, $"VSG at {kPa} kPa", (FlowNm3PerHour * Gas.NormalKPa / kPa).OrUndefined(), "m3/h");
            AddMean(hours, $"NCSG at {kPa} kPa", (concentration * kPa / Gas.NormalKPa).OrUndefined(), "mg/m3");
        }

        return concentration;
    }

    /// <summary>NCSG of another sample of these hours, worked out on the sheet that needs it.</summary>
    public Term ConcentrationOn(CampaignSheet page, Term sample)
    {
        var concentrations = hours.Concentration.Numbers;
        var filter = AddOutlierFilter(page, sample, concentrations, "mg/Nm3");
        return AddMeanConcentration(page, filter.Keeps(sample, concentrations));
    }

    private static Term WeightedMean(Term weights, Term values) =>
        (SumProduct(weights * values) / SumProduct(weights)).OrUndefined();

    // One pass, keeping what lies within 1.96 sample standard deviations of the mean.
    private static KeptRange AddOutlierFilter(CampaignSheet page, Term sample, Term values, string unit)
    {
        Term Figure(string label, Term term) =>
            page.Figure(label, term.OrUndefined(), Look.Quantity, unit, Topic.OutlierFilter);

        var count = page.Figure("Hours in the sample", SumProduct(sample), Look.Whole, "h", Topic.OutlierFilter);
        var mean = Figure("Mean of the sample", SumProduct(sample * values) / count);
        var variance = SumProduct(sample * (values - mean).Squared()) / (count - 1);
        var deviation = Figure("Standard deviation", If(count > 1, Sqrt(variance), 0));
        var low = Figure("Lowest value kept", Limits.Lowest(mean - (Deviations * deviation)));
        var high = Figure("Highest value kept", Limits.Highest(mean + (Deviations * deviation)));
        return new KeptRange(low, high);
    }

    private Term AddMeanConcentration(CampaignSheet page, Term kept)
    {
        var concentrations = hours.Concentration.Numbers;
        if (!hours.Methodology.FlowWeighted)
        {
            var plain = WeightedMean(kept, concentrations);
            return AddMean(page, "NCSG, the mean of the kept concentrations", plain, "mg/Nm3");
        }

        var weighted = WeightedMean(kept * keptFlow.Range * hours.Flow.Numbers, concentrations);
        return AddMean(page, "NCSG, weighted by flow over hours with both kept", weighted, "mg/Nm3");
    }

    private Term AddMean(CampaignSheet page, string label, Term mean, string unit)
    {
        var topic = hours.IsBaseline ? Topic.BaselineFactor : Topic.ProjectFactor;
        return page.Figure(label, mean, Look.Quantity, unit, topic);
    }

    private sealed record KeptRange(Term Low, Term High)
    {
        /// <summary>1 for a value that is in the sample and within the range.</summary>
        public Term Keeps(Term inSample, Term value) => inSample * (value >= Low) * (value <= High);
    }
}
