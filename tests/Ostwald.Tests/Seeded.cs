using CsCheck;

namespace Ostwald.Tests;

internal static class Seeded
{
    /// <summary>
    /// CsCheck's own seed fixes only its first case.
    /// Here every case has one, so every run tries the same, and a failure names it.
    /// </summary>
    public static void Holds<T>(this Gen<T> generator, Action<T> property, int times = 300)
    {
        for (var seed = 1u; seed <= times; seed++)
        {
            generator.Sample(property, seed: new PCG(seed, seed * 7919).ToString(), iter: 1, threads: 1);
        }
    }
}
