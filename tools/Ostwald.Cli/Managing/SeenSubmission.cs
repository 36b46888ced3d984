using System.Security.Cryptography;
using System.Text;
using Ostwald.Cli.Folders;

namespace Ostwald.Cli.Managing;

/// <summary>
/// The submission that this token was last shown, so that a verifier who looks and then signs cannot sign another that
/// came in between.
/// </summary>
internal sealed class SeenSubmission(string route)
{
    private readonly string fileName = FileNameOf(route);

    public int? Read()
    {
        int? seen = null;
        UserCache.Use(folder =>
            seen = int.TryParse(File.ReadAllText(Path.Combine(folder, fileName)), out var number) ? number : null
        );
        return seen;
    }

    /// <param name="submission">Null when none is waiting.</param>
    public void Keep(int? submission) =>
        UserCache.Use(folder =>
        {
            var file = Path.Combine(folder, fileName);
            if (submission is null)
            {
                File.Delete(file);
            }
            else
            {
                File.WriteAllText(file, $"{submission}");
            }
        });

    private static string FileNameOf(string route)
    {
        var token = Environment.GetEnvironmentVariable("OSTWALD_TOKEN")?.Trim();
        return $"seen-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes($"{token} {route}")))}";
    }
}
