using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>VSG and NCSG. A rule is written once over a function that gives either one hour's cell of a column, or its whole range.</summary>
internal sealed class Means
{
    private const double Deviations = 1.96;

    private readonly CampaignSheet hours;
    private readonly Column keptFlow;

    public Means(CampaignSheet hours)
    {
        this.hours = hours;
        hours.Sheet.Heading("Flow");
        var keeps = Filter(hours, hours.Sampled.Range, hours.Flow.Numbers, "Nm3/h");
        keptFlow = hours.Sheet.Add("Flow kept", Look.Whole, row => keeps(hours.Sampled[row], hours.Flow[row]));
        FlowNm3PerHour = hours.Figure(
            "VSG, the mean of the kept flows",
            WeightedMean(keptFlow.Range, hours.Flow.Numbers),
            Look.Quantity,
            "Nm3/h",
            TopicOf(hours)
        );
    }

    public Term FlowNm3PerHour { get; }

    /// <summary>The campaign's own NCSG, with a column that shows which hours it keeps.</summary>
    public Term Concentration(Func<Func<Column, Term>, Term> inSample)
    {
        hours.Sheet.Heading("Concentration");
        var keeps = Filter(hours, inSample(column => column.Range), hours.Concentration.Numbers, "mg/Nm3");
        var concentration = Mean(
            hours,
            hours
                .Sheet.Add("N2O kept", Look.Whole, row =>
                    keeps(inSample(column => column[row]), hours.Concentration[row])
                )
                .Range
        );
        if (hours.Methodology.ShownAtKPa is var kPa and not Gas.NormalKPa)
        {
            hours.Figure(
                $"VSG at {kPa} kPa",
                (FlowNm3PerHour * Gas.NormalKPa / kPa).OrUndefined(),
                Look.Quantity,
                "m3/h",
                TopicOf(hours)
            );
            hours.Figure(
                $"NCSG at {kPa} kPa",
                (concentration * kPa / Gas.NormalKPa).OrUndefined(),
                Look.Quantity,
                "mg/m3",
                TopicOf(hours)
            );
        }

        return concentration;
    }

    /// <summary>NCSG of another sample of these hours, worked out on the sheet that needs it.</summary>
    public Term ConcentrationOn(CampaignSheet page, Term sample) =>
        Mean(page, Filter(page, sample, hours.Concentration.Numbers, "mg/Nm3")(sample, hours.Concentration.Numbers));

    private static Topic TopicOf(CampaignSheet hours) => hours.IsBaseline ? Topic.BaselineFactor : Topic.ProjectFactor;

    private static Term WeightedMean(Term weights, Term values) =>
        (SumProduct(weights * values) / SumProduct(weights)).OrUndefined();

    // One pass, keeping what lies within 1.96 sample standard deviations of the mean.
    private static Func<Term, Term, Term> Filter(CampaignSheet page, Term sample, Term values, string unit)
    {
        Term Figure(string label, Term term) =>
            page.Figure(label, term.OrUndefined(), Look.Quantity, unit, Topic.OutlierFilter);
        var count = page.Figure("Hours in the sample", SumProduct(sample), Look.Whole, "h", Topic.OutlierFilter);
        var mean = Figure("Mean of the sample", SumProduct(sample * values) / count);
        var deviation = Figure(
            "Standard deviation",
            If(count > 1, Sqrt(SumProduct(sample * (values - mean).Squared()) / (count - 1)), 0)
        );
        var (low, high) = (
            Figure("Lowest value kept", Limits.Lowest(mean - (Deviations * deviation))),
            Figure("Highest value kept", Limits.Highest(mean + (Deviations * deviation)))
        );
        return (sampled, value) => sampled * (value >= low) * (value <= high);
    }

    private Term Mean(CampaignSheet page, Term kept) =>
        hours.Methodology.FlowWeighted
            ? page.Figure(
                "NCSG, weighted by flow over hours with both kept",
                WeightedMean(kept * keptFlow.Range * hours.Flow.Numbers, hours.Concentration.Numbers),
                Look.Quantity,
                "mg/Nm3",
                TopicOf(hours)
            )
            : page.Figure(
                "NCSG, the mean of the kept concentrations",
                WeightedMean(kept, hours.Concentration.Numbers),
                Look.Quantity,
                "mg/Nm3",
                TopicOf(hours)
            );
}
