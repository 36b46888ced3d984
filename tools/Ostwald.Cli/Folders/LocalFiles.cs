using System.Security.Cryptography;
using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Cli.Folders;

internal static class LocalFiles
{
    private const int HashBufferBytes = 1 << 20;

    /// <summary>Shares the file: a logger may still be writing it, and a spreadsheet may have it open.</summary>
    public static FileStream Open(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0,
            FileOptions.SequentialScan
        );

    public static InputFile Input(string path)
    {
        RequireFile(path);
        return new InputFile(path, () => Open(path));
    }

    public static void RequireFile(string path)
    {
        if (!File.Exists(path))
        {
            var cause = Directory.Exists(path) ? "This is a folder, and a file is needed." : "There is no such file.";
            throw new BadInputException(cause, new Place(path));
        }
    }

    /// <summary>A temporary file, which is deleted when it is closed.</summary>
    public static FileStream Scratch() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 0,
            FileOptions.DeleteOnClose
        );

    public static bool IsPdf(string path) => path.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase);

    public static string Sha256Of(string path)
    {
        using var content = new BufferedStream(Open(path), HashBufferBytes);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    public static string ReadText(string path)
    {
        RequireFile(path);
        return File.ReadAllText(path);
    }

    /// <summary>Passes the file's value to <paramref name="use"/>, whose refusals then name the file too.</summary>
    public static TResult ReadJson<T, TResult>(string path, Func<T, TResult> use)
    {
        // One byte more than is allowed is enough to tell that a file is too large.
        var limitBytes = UserJson.MaxBytes + 1;
        using var content = Input(path).Open();
        var buffer = new byte[content.CanSeek ? Math.Min(content.Length, limitBytes) : limitBytes];
        var length = content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        return UserJson.Read(buffer[..length], path, use);
    }

    /// <summary>
    /// The full path of a file that <paramref name="namingFile"/> refers to. It must lie in the same folder or below:
    /// a folder from someone else must not make the command read, or upload, anything outside it.
    /// </summary>
    public static string Beside(string namingFile, string relativePath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(namingFile))!;
        var path = Path.GetFullPath(relativePath.Replace('\\', '/'), folder);
        RequireFile(path);

        var folderPrefix = Path.TrimEndingDirectorySeparator(WithoutLinks(folder)) + Path.DirectorySeparatorChar;
        if (!WithoutLinks(path).StartsWith(folderPrefix, StringComparison.Ordinal))
        {
            throw new BadInputException(
                $"{Quoted.Text(relativePath)} lies outside this file's folder.",
                new Place(namingFile)
            );
        }

        return path;
    }

    /// <summary>Writes under another name first, so that a failure leaves no half-written file.</summary>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new BadInputException("Its folder does not exist.", new Place(path));
        }

        var partial = $"{path}.partial";
        try
        {
            await using (var file = File.Create(partial))
            {
                await write(file);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(partial))
            {
                File.Delete(partial);
            }
        }
    }

    // Part by part, since any folder on the way can be a link too.
    private static string WithoutLinks(string fullPath, int linksFollowed = 0)
    {
        const int MaxLinks = 40;
        if (linksFollowed > MaxLinks)
        {
            throw new BadInputException("Its links lead round in a circle.", new Place(fullPath));
        }

        var reached = Path.GetPathRoot(fullPath)!;
        var parts = fullPath[reached.Length..]
            .Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        foreach (var part in parts)
        {
            var next = Path.GetFullPath(part, reached);
            var target = new FileInfo(next).LinkTarget;
            reached = target is null ? next : WithoutLinks(Path.Combine(reached, target), linksFollowed + 1);
        }

        return reached;
    }
}
