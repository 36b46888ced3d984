using Ostwald.Contracts.Refusals;
using Ostwald.Tables.Files;
using Ostwald.Tables.Json;

namespace Ostwald.Cli.Folders;

internal static class LocalFiles
{
    /// <summary>A logger may still be writing the file, and a spreadsheet may have it open.</summary>
    public static FileStream Open(string path) =>
        new(
            path,
            FileMode.Open,
            FileAccess.Read,
            FileShare.ReadWrite | FileShare.Delete,
            0,
            FileOptions.SequentialScan
        );

    public static InputFile Input(string path) => File.Exists(path) ? new(path, () => Open(path)) : throw Missing(path);

    public static FileStream Scratch() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.ReadWrite | FileShare.Delete,
            0,
            FileOptions.DeleteOnClose
        );

    public static TResult ReadJson<T, TResult>(string path, Func<T, TResult> use)
    {
        using var content = Input(path).Open();
        var bytes = new byte[content.CanSeek ? Math.Min(content.Length, UserJson.MaxBytes + 1) : UserJson.MaxBytes + 1];
        return UserJson.Read(bytes[..content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)], path, use);
    }

    /// <summary>A file that another names. A folder from someone else must not make this read, or upload, anything outside it.</summary>
    public static string Beside(string namingFile, string relativePath)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(namingFile))!;
        var path = Path.GetFullPath(relativePath.Replace('\\', '/'), folder);
        var target = File.Exists(path)
            ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path
            : throw Missing(path);
        return target.StartsWith(
            Path.TrimEndingDirectorySeparator(folder) + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        )
            ? path
            : throw new BadInputException(
                $"{Quoted.Text(relativePath)} lies outside this file's folder.",
                new Place(namingFile)
            );
    }

    /// <summary>Writes under another name first, so that a failure leaves no half of a file.</summary>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        var partial = Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
            ? $"{path}.partial"
            : throw new BadInputException("Its folder does not exist.", new Place(path));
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

    private static BadInputException Missing(string path) =>
        new(
            Directory.Exists(path) ? "This is a folder, and a file is needed." : "There is no such file.",
            new Place(path)
        );
}
