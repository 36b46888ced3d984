namespace Ostwald.Plants.Numbers;

/// <summary>Internally, gas is at 0 °C and 101.325 kPa.</summary>
public static class Gas
{
    public const double NormalKelvin = 273.15;
    public const double NormalKPa = 101.325;
    public const double MolarVolumeM3PerKmol = 22.414;
    public const double N2oKgPerKmol = 44.0126;
    public const double AmmoniaKgPerKmol = 17.031;

    private const double TonnesPerMg = 1e-9;

    public static double N2oTonnes(double concentrationMgPerNm3, double volumeNm3) =>
        concentrationMgPerNm3 * volumeNm3 * TonnesPerMg;
}
