using Ostwald.Crediting;
using Ostwald.Plants.Hours;
using Ostwald.Plants.Methodologies;
using Ostwald.Reports.Spreadsheets;
using static Ostwald.Reports.Spreadsheets.Functions;

namespace Ostwald.Reports.Workbook;

/// <summary>The historic campaigns' hours, and the limits that they give. They share a sheet because a percentile takes one range.</summary>
internal sealed class EnvelopeSheet
{
    private const double TailShare = 0.025;

    private readonly Dictionary<EnvelopeParameter, (Term? Lowest, Term? Highest)> accepted = [];

    public EnvelopeSheet(Ledger ledger)
    {
        var history = ledger.Conditions.HistoricCampaigns.Select(ledger.Run).ToList();
        var hours = history.SelectMany(run => run.Hours.Select(hour => (run.Id, Operating: hour))).ToList();
        Sheet = Sheet.OfFigures("Envelope", "Permitted operating conditions", hours.Count);
        Sheet.Add("Campaign", (_, row) => hours[row].Id);
        Sheet.Input("Hour, local time", Look.Time, row => hours[row].Operating.Start.DateTime.ToOADate());
        var acid = Sheet.Input("Acid, t", Look.Fine, row => hours[row].Operating.AcidTonnes);
        foreach (var parameter in EnvelopeParameter.All)
        {
            var values = Sheet
                .Input(Shown.NameOf(parameter), Look.Fine, row => hours[row].Operating.Hour[parameter.Channel])
                .Range;
            if (parameter.In(ledger.Envelope) is not { } range)
            {
                continue;
            }

            Term Limit(string end, double stated, Func<Term> fromHistory) =>
                Count(values).Value > 0
                    ? Sheet.Figure(
                        $"{end} {parameter.Title}",
                        fromHistory(),
                        Look.Fine,
                        parameter.Unit,
                        ledger.Methodology.Cite(Topic.Envelope)
                    )
                    : Sheet.Figure(
                        $"{end} {parameter.Title}",
                        Entry.Input(stated, Look.Fine),
                        parameter.Unit,
                        $"Declared: {range.Source ?? ledger.Plant.DeclaredLimits?.Source}"
                    );
            Term Tolerant(Term limit) =>
                Sheet.Figure("   with the tolerance of 1e-9", limit, Look.Fine, parameter.Unit, null);
            accepted[parameter] = (
                range.Min is { } min
                    ? Tolerant(Limits.Lowest(Limit("Lowest", min, () => Percentile(values, TailShare))))
                    : (Term?)null,
                range.Max is { } max
                    ? Tolerant(
                        Limits.Highest(
                            Limit("Highest", max, () =>
                                range.Min is null ? Max(values) : Percentile(values, 1 - TailShare)
                            )
                        )
                    )
                    : (Term?)null
            );
        }

        if (ledger.Envelope.NormalCampaignLengthTonnes is { } tonnes)
        {
            var length = history.Any(run => run.Hours.Count > run.WithoutProduction.Count)
                ? Entry.Of(Sum(acid.Range) / history.Count, Look.Quantity)
                : Entry.Input(tonnes, Look.Quantity);
            NormalLengthTonnes = Sheet.Figure(
                "CL_normal, the normal campaign length",
                length,
                "t acid",
                ledger.Methodology.Cite(Topic.CampaignLength)
            );
        }
    }

    public Sheet Sheet { get; }

    public Term? NormalLengthTonnes { get; }

    /// <summary>1 if every limited parameter is present and within its limit.</summary>
    public Term Contains(Func<EnvelopeParameter, Term> valueOf) =>
        accepted.Count == 0
            ? 1
            : If(
                And([
                    .. accepted.SelectMany(limit => Tests(valueOf(limit.Key), limit.Value.Lowest, limit.Value.Highest)),
                ]),
                1,
                0
            );

    private static Term[] Tests(Term value, Term? lowest, Term? highest) =>
        [
            IsNumber(value),
            .. lowest is { } low ? new[] { value >= low } : [],
            .. highest is { } high ? new[] { value <= high } : [],
        ];
}
