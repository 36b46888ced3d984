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

    private static readonly EnumerationOptions Search = new() { RecurseSubdirectories = true, MaxRecursionDepth = 3 };

    public static XFont Font(double size, bool bold = false) =>
        new("DejaVu Sans", size, bold ? XFontStyleEx.Bold : XFontStyleEx.Regular);

    public static void Install() => GlobalFontSettings.FontResolver ??= new DejaVu(FindFolder());

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) => new(bold ? Bold : Regular);

    public byte[] GetFont(string faceName) => File.ReadAllBytes(Path.Combine(folder, faceName));

    private static string FindFolder()
    {
        var found = SearchRoots()
            .Where(Directory.Exists)
            .SelectMany(root => Directory.EnumerateFiles(root, Regular, Search))
            .Select(Path.GetDirectoryName)
            .FirstOrDefault(candidate => File.Exists(Path.Combine(candidate!, Bold)));
        if (found is null)
        {
            throw new BadInputException(
                "A PDF needs the font DejaVu Sans. Install it (fonts-dejavu-core on Debian), "
                    + $"or set {FolderSetting} to a folder with {Regular} and {Bold}. HTML needs no font."
            );
        }

        return found;
    }

    private static string[] SearchRoots()
    {
        var stated = Environment.GetEnvironmentVariable(FolderSetting);
        if (!string.IsNullOrEmpty(stated))
        {
            return [stated];
        }

        var systemFonts = Environment.GetFolderPath(Environment.SpecialFolder.Fonts);
        return ["/usr/share/fonts", "/usr/local/share/fonts", "/Library/Fonts", systemFonts];
    }
}
