namespace Ostwald.Testing;

internal static class Repository
{
    public static string Root { get; } = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../.."));

    public static string At(string path) => Path.Combine(Root, path);

    /// <summary>A synthetic plant of ours, or the real stack data.</summary>
    public static string Case(string name) => name == "real-stack" ? Public(name) : At($"tests/cases/{name}");

    /// <summary>
    /// Real public data lies beside the checkout and is never copied into it. Without it, the test is skipped.
    /// </summary>
    public static string Public(string path)
    {
        var found = Path.GetFullPath(At($"../shared/public/{path}"));
        Assert.SkipUnless(Path.Exists(found), $"The public data '{path}' is not beside this checkout.");
        return found;
    }
}
