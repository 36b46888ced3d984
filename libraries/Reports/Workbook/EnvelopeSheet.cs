using Ostwald.Crediting;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>
/// The historic campaigns' hours, and the limits that they give. They share a sheet because a percentile takes one
/// range.
/// </summary>
internal sealed class EnvelopeSheet
{
    private const double TailShare = 0.025;

    private readonly Ledger ledger;
    private readonly List<(EnvelopeParameter Parameter, Term? Lowest, Term? Highest)> limits = [];

    public EnvelopeSheet(Ledger ledger)
    {
        this.ledger = ledger;
        var history = ledger.Conditions.HistoricCampaigns.Select(ledger.Run).ToList();
        var hours = history.SelectMany(run => run.Hours.Select(hour => (run.Id, Operating: hour))).ToList();
        Sheet = Sheet.OfFigures("Envelope", "Permitted operating conditions", hours.Count);
        Sheet.Add("Campaign", (_, row) => hours[row].Id);
        Sheet.Input("Hour, local time", Look.Time, row => hours[row].Operating.Start.DateTime.ToOADate());
        var acid = Sheet.Input("Acid, t", Look.Fine, row => hours[row].Operating.AcidTonnes);
        foreach (var parameter in EnvelopeParameter.All)
        {
            var header = Shown.NameOf(parameter);
            var values = Sheet.Input(header, Look.Fine, row => hours[row].Operating.Hour[parameter.Channel]);
            AddLimits(parameter, values.Range);
        }

        NormalLengthTonnes = AddNormalLength(history, acid);
    }

    public Sheet Sheet { get; }

    public Term? NormalLengthTonnes { get; }

    /// <summary>1 if every limited parameter is present and within its limit.</summary>
    public Term Contains(Func<EnvelopeParameter, Term> valueOf)
    {
        var tests = new List<Term>();
        foreach (var (parameter, lowest, highest) in limits)
        {
            var value = valueOf(parameter);
            tests.Add(IsNumber(value));
            if (lowest is not null)
            {
                tests.Add(value >= lowest.Value);
            }

            if (highest is not null)
            {
                tests.Add(value <= highest.Value);
            }
        }

        return tests.Count == 0 ? 1 : If(And([.. tests]), 1, 0);
    }

    private void AddLimits(EnvelopeParameter parameter, Term history)
    {
        if (parameter.In(ledger.Envelope) is not { } range)
        {
            return;
        }

        // A limit is a formula over the history. With no history it is the declared value, as an input.
        var hasHistory = Count(history).Value > 0;
        var source = hasHistory
            ? ledger.Methodology.Cite(Topic.Envelope)
            : $"Declared: {range.Source ?? ledger.Plant.DeclaredLimits?.Source}";
        Term AddLimit(string end, double declared, Func<Term> fromHistory, Func<Term, Term> withTolerance)
        {
            var entry = hasHistory ? Entry.Of(fromHistory(), Look.Fine) : Entry.Input(declared, Look.Fine);
            var limit = Sheet.Figure($"{end} {parameter.Title}", entry, parameter.Unit, source);
            return Sheet.Figure("   with the tolerance of 1e-9", withTolerance(limit), Look.Fine, parameter.Unit, null);
        }

        Term LowestOfHistory() => Percentile(history, TailShare);
        Term HighestOfHistory() => range.Min is null ? Max(history) : Percentile(history, 1 - TailShare);

        var lowest = range.Min is { } min ? AddLimit("Lowest", min, LowestOfHistory, Limits.Lowest) : (Term?)null;
        var highest = range.Max is { } max ? AddLimit("Highest", max, HighestOfHistory, Limits.Highest) : (Term?)null;
        limits.Add((parameter, lowest, highest));
    }

    private Term? AddNormalLength(List<CampaignRun> history, Column acid)
    {
        if (ledger.Envelope.NormalCampaignLengthTonnes is not { } tonnes)
        {
            return null;
        }

        var hasProduction = history.Any(run => run.Hours.Count > run.WithoutProduction.Count);
        var length = hasProduction
            ? Entry.Of(Sum(acid.Range) / history.Count, Look.Quantity)
            : Entry.Input(tonnes, Look.Quantity);
        var clause = ledger.Methodology.Cite(Topic.CampaignLength);
        return Sheet.Figure("CL_normal, the normal campaign length", length, "t acid", clause);
    }
}
