using Ostwald.Cli.Showing;

namespace Ostwald.Cli.Folders;

/// <summary>Reports what share of some files' bytes has been read. Several files may be read at once.</summary>
internal sealed class FileProgress(IReadOnlyList<string> files, string activity, ReportProgress report)
{
    private readonly Dictionary<string, long> positions = [];
    private readonly long totalBytes = Math.Max(1, files.Sum(file => new FileInfo(file).Length));
    private long doneBytes;

    public Stream Open(string file) => new WatchedStream(file, position => Advance(file, position));

    private void Advance(string file, long position)
    {
        lock (positions)
        {
            doneBytes += position - positions.GetValueOrDefault(file);
            positions[file] = position;
            report($"{activity} {Path.GetFileName(file)}", (double)doneBytes / totalBytes);
        }
    }

    // In a subclass, FileStream routes its other read methods through the overrides below.
    private sealed class WatchedStream(string path, Action<long> onRead)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            onRead(Position);
            return read;
        }

        public override Task<int> ReadAsync(
            byte[] buffer,
            int offset,
            int count,
            CancellationToken cancellationToken
        ) => Task.FromResult(Read(buffer, offset, count));
    }
}
