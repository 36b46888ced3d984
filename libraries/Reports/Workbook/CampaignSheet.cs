using Ostwald.Contracts.Json;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Readings;
using Ostwald.Crediting.Monitoring;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>
/// What baseline and project sheets share: the operating hours, and which are measured, inside the envelope and in the
/// sample.
/// </summary>
internal sealed class CampaignSheet
{
    public const string FactorUnit = "t N2O/t acid";

    // Below this, the acid counts as zero: it is rounding error.
    private const double LeastAcidTonnes = 1e-9;

    public CampaignSheet(string name, MonitoredCampaign campaign, Methodology methodology, EnvelopeSheet envelope)
    {
        var hours = campaign.Hours;
        Run = campaign.Run;
        Methodology = methodology;
        Sheet = Sheet.OfFigures(name, $"{campaign.Run.Kind} campaign {campaign.Id}", hours.Count);

        Time = Sheet.Input("Hour, local time", Look.Time, row => hours[row].Start.DateTime.ToOADate());
        Sheet.Add("Offset from UTC", (_, row) => $"{hours[row].Start:zzz}");
        Concentration = Sheet.Input("N2O, mg/Nm3", Look.Quantity, row => hours[row].Concentration.Value);
        Flow = Sheet.Input("Flow, Nm3/h", Look.Quantity, row => hours[row].Flow.Value);
        Acid = Sheet.Input("Acid, t", Look.Fine, row => hours[row].AcidTonnes);
        var process = new Dictionary<EnvelopeParameter, Column>();
        foreach (var parameter in EnvelopeParameter.All)
        {
            var header = Shown.NameOf(parameter);
            process[parameter] = Sheet.Input(header, Look.Fine, row => hours[row].Operating.Hour[parameter.Channel]);
        }

        Sheet.Add("Effect of QA", (_, row) => QualityEffects(hours[row]));
        Measured = Sheet.Add("Measured", Look.Whole, row => If(Count(Concentration[row], Flow[row]).Is(2), 1, 0));
        Inside = Sheet.Add("Inside the envelope", Look.Whole, row =>
            envelope.Contains(parameter => process[parameter][row])
        );
        Sampled =
            IsBaseline || methodology.EnvelopeFiltersProject
                ? Sheet.Add("In the sample", Look.Whole, row => Measured[row] * Inside[row])
                : Measured;

        OperatingHours = Figure("OH, operating hours", Count(Time.Range), Look.Whole, "h", Topic.Monitoring);
        AcidTonnes = Figure("NAP, acid produced", Sum(Acid.Range), Look.Quantity, "t acid", Topic.Production);
        MeasuredHours = Figure("Measured hours", Sum(Measured.Range), Look.Whole, "h", Topic.Monitoring);
        Figure("Downtime", OperatingHours - MeasuredHours, Look.Whole, "h", Topic.Downtime);
        HoursOutside = Figure(
            "Hours outside the envelope",
            OperatingHours - Sum(Inside.Range),
            Look.Whole,
            "h",
            Topic.Envelope
        );
    }

    public CampaignRun Run { get; }

    public Methodology Methodology { get; }

    public Sheet Sheet { get; }

    public bool IsBaseline => Run.Kind == CampaignKind.Baseline;

    public Column Time { get; }

    public Column Concentration { get; }

    public Column Flow { get; }

    public Column Acid { get; }

    public Column Measured { get; }

    public Column Inside { get; }

    public Column Sampled { get; }

    public Term OperatingHours { get; }

    public Term AcidTonnes { get; }

    public Term MeasuredHours { get; }

    public Term HoursOutside { get; }

    public static Term N2oTonnes(Term mgPerNm3, Term nm3) => mgPerNm3 * nm3 * 1e-9;

    public static Term PerTonne(Term n2oTonnes, Term acidTonnes) =>
        If(acidTonnes > LeastAcidTonnes, (n2oTonnes / acidTonnes).OrUndefined(), Undefined);

    public Term Figure(string label, Term term, Look look, string unit, Topic topic) =>
        Sheet.Figure(label, term, look, unit, Methodology.Cite(topic));

    public Term Factor(string label, Term term, Topic topic) => Figure(label, term, Look.Factor, FactorUnit, topic);

    private static string? QualityEffects(MonitoredHour hour)
    {
        var remarks = Remarks(hour.Concentration, "N2O").Concat(Remarks(hour.Flow, "flow")).ToList();
        return remarks.Count > 0 ? string.Join("; ", remarks) : null;
    }

    private static IEnumerable<string> Remarks(StackValue value, string name)
    {
        if (value.VoidedBy is { } period)
        {
            yield return $"{name} voided by {period.Test}";
        }

        if (value.Exceeded is { } range)
        {
            yield return $"{name} above the full scale of {range.Analyser}";
        }

        if (value.Source.IsStandIn())
        {
            yield return $"{name} from {OstwaldJson.NameOf(value.Source)}";
        }

        if (value.CorrectedBy is { } late)
        {
            yield return $"{name} corrected by {late.ErrorPercent}% for {late.Test}";
        }
    }
}
