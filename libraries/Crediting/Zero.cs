namespace Ostwald.Crediting;

internal static class Zero
{
    /// <summary>A negative number times zero is −0, which would be shown with its sign. Adding 0 drops it.</summary>
    public static double Unsigned(double value) => value + 0.0;
}
