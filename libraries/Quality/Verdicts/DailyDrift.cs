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
        var zero = ErrorOf(check.Zero, fullScale);
        var span = ErrorOf(check.Span, fullScale);
        if (zero.ErrorPercent is not { } zeroPercent || span.ErrorPercent is not { } spanPercent)
        {
            return new DriftResult(zero, span, State: null);
        }

        var timesTolerance = Math.Max(zeroPercent / ZeroTolerancePercent, spanPercent / SpanTolerancePercent);
        var result = new DriftResult(zero, span, StateAt(timesTolerance));
        return result
            .JudgedBy(
                Judgement.AtMost("zero drift, % of full scale", zeroPercent, ZeroTolerancePercent),
                Judgement.AtMost("span drift, % of full scale", spanPercent, SpanTolerancePercent)
            )
            .RemarkIf(
                IsLeftOutOfTolerance(result),
                "No as-left value shows that the analyser was brought back within tolerance."
            );
    }

    public static bool IsLeftOutOfTolerance(DriftResult result) =>
        !Limit.AtMost(PercentLeft(result.Zero), ZeroTolerancePercent)
        || !Limit.AtMost(PercentLeft(result.Span), SpanTolerancePercent);

    private static DriftState StateAt(double timesTolerance) =>
        timesTolerance switch
        {
            _ when Limit.AtMost(timesTolerance, 1) => DriftState.WithinTolerance,
            _ when Limit.AtMost(timesTolerance, 2) => DriftState.NeedsAdjustment,
            _ when Limit.AtMost(timesTolerance, 4) => DriftState.NeedsCorrectiveAction,
            _ => DriftState.OutOfControl,
        };

    // Without an as-left value, the analyser was left as it was found.
    private static double PercentLeft(DriftError? error) => error?.AsLeftErrorPercent ?? error?.ErrorPercent ?? 0;

    private static DriftError ErrorOf(CheckPoint point, double? fullScale)
    {
        var asLeftPercent = point.AsLeft is { } asLeft ? ErrorPercent(asLeft) : null;
        return new DriftError(point.AsFound - point.Reference, ErrorPercent(point.AsFound), asLeftPercent);

        double? ErrorPercent(double response) => 100 * Math.Abs(response - point.Reference) / fullScale;
    }
}
