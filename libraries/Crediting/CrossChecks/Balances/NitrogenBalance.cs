using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Results;
using Ostwald.Plants.Methodologies;
using Ostwald.Plants.Numbers;

namespace Ostwald.Crediting.CrossChecks.Balances;

/// <summary>A plant makes at most 63/17 t of acid from a tonne of ammonia, and never much less.</summary>
internal static class NitrogenBalance
{
    public const string Code = "nitrogen-balance";
    public const double LowestYieldPercent = 85;
    public const double HighestYieldPercent = 100;

    private const double TypicalYieldPercent = 95;

    private const string CheckAcid = "the acid's unit and strength, and its meter or production log";
    private const string CheckAmmonia = "the ammonia's unit and its meter";

    private static readonly CrossCheck AcidIsWrong = new(Code, Topic.Production, $"Check {CheckAcid}.");
    private static readonly CrossCheck AmmoniaIsWrong = new(Code, Topic.Production, $"Check {CheckAmmonia}.");
    private static readonly CrossCheck EitherIsWrong = new(
        Code,
        Topic.Production,
        $"Check {CheckAcid}. Then check {CheckAmmonia}."
    );

    public static bool Holds(Reconciliation sums) =>
        sums.YieldPercent is not { } percent || Limit.Within(percent, LowestYieldPercent, HighestYieldPercent);

    /// <param name="sound">The meter that the tail gas bears out, from <see cref="AgreesWithGas"/>.</param>
    public static Finding? Of(Methodology methodology, string? campaign, Reconciliation sums, Channel? sound)
    {
        if (Holds(sums))
        {
            return null;
        }

        var percent = sums.YieldPercent!.Value;
        var isHigh = percent > HighestYieldPercent;
        var acidFault = isHigh ? "the acid reads high" : "the acid reads low";
        var ammoniaFault = isHigh ? "the ammonia reads low" : "the ammonia reads high";
        var (check, cause) = sound switch
        {
            Channel.AmmoniaFlow => (AcidIsWrong, $"The tail gas agrees with the ammonia, so most likely {acidFault}."),
            Channel.Acid => (AmmoniaIsWrong, $"The tail gas agrees with the acid, so most likely {ammoniaFault}."),
            _ => (EitherIsWrong, $"Either {acidFault}, or {ammoniaFault}."),
        };
        var message =
            $"{sums.AcidTonnes:N0} t of acid from {sums.AmmoniaTonnes:N0} t of ammonia is a yield of {percent:N1}%, "
            + $"and only {LowestYieldPercent} to {HighestYieldPercent}% is possible. {cause}";
        return check.Raise(methodology, campaign, message) with { Found = new Quantity(percent, "%") };
    }

    /// <summary>The acid as recorded, over what it would be at a typical yield. Null unless it is to blame.</summary>
    public static double? AcidError(Finding finding) =>
        finding.Remedy == AmmoniaIsWrong.Remedy ? null : finding.Found!.Value / TypicalYieldPercent;

    /// <summary>
    /// Which of acid and ammonia is right, if the tail gas tells: with the other one mended, the gas per tonne of acid
    /// comes nearer to the usual.
    /// </summary>
    public static Channel? AgreesWithGas(Reconciliation sums, double usualGasNm3PerTonne)
    {
        if (sums.TailGasNm3PerTonne is not (> 0 and var asRecorded) || sums.YieldPercent is not > 0)
        {
            return null;
        }

        var withAcidMended = asRecorded * sums.YieldPercent!.Value / TypicalYieldPercent;
        double Distance(double nm3PerTonne) => Math.Abs(Math.Log(nm3PerTonne / usualGasNm3PerTonne));
        var isAcidWrong = Distance(withAcidMended) < Distance(asRecorded);
        if (!GasBalance.IsPossible(isAcidWrong ? withAcidMended : asRecorded))
        {
            return null;
        }

        return isAcidWrong ? Channel.AmmoniaFlow : Channel.Acid;
    }
}
