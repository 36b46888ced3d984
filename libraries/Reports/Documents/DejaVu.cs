using Ostwald.Contracts.Refusals;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace Ostwald.Reports.Documents;

/// <summary>The machine's DejaVu Sans, which has the equations' signs and the European alphabets.</summary>
internal sealed class DejaVu(string folder) : IFontResolver
{
    private const string FolderSetting = "OSTWALD_FONTS";
    private const string Regular = "DejaVuSans.ttf";
    private const string Bold = "DejaVuSans-Bold.ttf";

    public static XFont Font(double size, bool bold = false) =>
        new("DejaVu Sans", size, bold ? XFontStyleEx.Bold : XFontStyleEx.Regular);

    public static void Install() =>
        GlobalFontSettings.FontResolver ??= new DejaVu(
            Find()
                ?? throw new BadInputException(
                    $"A PDF needs the font DejaVu Sans. Install it (fonts-dejavu-core on Debian), or set {FolderSetting} to a folder with {Regular} and {Bold}. HTML needs no font."
                )
        );

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(bold ? Bold : Regular);

    public byte[] GetFont(string faceName) => File.ReadAllBytes(Path.Combine(folder, faceName));

    private static string? Find()
    {
        string[] roots = Environment.GetEnvironmentVariable(FolderSetting) is { Length: > 0 } stated
            ? [stated]
            :
            [
                "/usr/share/fonts",
                "/usr/local/share/fonts",
                "/Library/Fonts",
                Environment.GetFolderPath(Environment.SpecialFolder.Fonts),
            ];
        return roots
            .Where(Directory.Exists)
            .SelectMany(root =>
                Directory.EnumerateFiles(
                    root,
                    Regular,
                    new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 3 }
                )
            )
            .Select(Path.GetDirectoryName)
            .FirstOrDefault(found => File.Exists(Path.Combine(found!, Bold)));
    }
}
