using Ostwald.Contracts.Quality;
using Ostwald.Contracts.Refusals;
using Ostwald.Plants.Numbers;

namespace Ostwald.Quality.Verdicts;

/// <summary>Meter code, Tables 2 and 5: 2% of full scale at zero, 4% at span.</summary>
public static class DailyDrift
{
    private const double ZeroTolerancePercent = 2;
    private const double SpanTolerancePercent = 4;

    public static TestResult Judge(DriftCheck check, double? fullScale)
    {
        BadInputException.Unless(
            check.Zero is not null && check.Span is not null,
            "",
            "A daily check needs both 'zero' and 'span' (meter code, Table 6)."
        );
        var (zero, span) = (ErrorOf(check.Zero, fullScale), ErrorOf(check.Span, fullScale));
        if ((zero.ErrorPercent, span.ErrorPercent) is not ({ } atZero, { } atSpan))
        {
            return new DriftResult(zero, span, null);
        }

        var tolerances = Math.Max(atZero / ZeroTolerancePercent, atSpan / SpanTolerancePercent);
        var state =
            Limit.AtMost(tolerances, 1) ? DriftState.WithinTolerance
            : Limit.AtMost(tolerances, 2) ? DriftState.NeedsAdjustment
            : Limit.AtMost(tolerances, 4) ? DriftState.NeedsCorrectiveAction
            : DriftState.OutOfControl;
        var result = new DriftResult(zero, span, state);
        return result
            .By(
                Judgement.AtMost("zero drift, % of full scale", atZero, ZeroTolerancePercent),
                Judgement.AtMost("span drift, % of full scale", atSpan, SpanTolerancePercent)
            )
            .Remark(
                IsLeftOutOfTolerance(result),
                "No as-left value shows that the analyser was brought back within tolerance."
            );
    }

    public static bool IsLeftOutOfTolerance(DriftResult result) =>
        !Limit.AtMost(result.Zero?.AsLeftErrorPercent ?? result.Zero?.ErrorPercent ?? 0, ZeroTolerancePercent)
        || !Limit.AtMost(result.Span?.AsLeftErrorPercent ?? result.Span?.ErrorPercent ?? 0, SpanTolerancePercent);

    private static DriftError ErrorOf(CheckPoint point, double? fullScale) =>
        new(
            point.AsFound - point.Reference,
            100 * Math.Abs(point.AsFound - point.Reference) / fullScale,
            point.AsLeft is { } asLeft ? 100 * Math.Abs(asLeft - point.Reference) / fullScale : null
        );
}
