namespace Ostwald.Crediting.Baseline;

public static class IpccDefault
{
    /// <summary>4.5 kg N2O per tonne of acid, which AM0034 falls back on for a plant without abatement.</summary>
    public const double Factor = 0.0045;
}
