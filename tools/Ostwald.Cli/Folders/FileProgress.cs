namespace Ostwald.Cli.Folders;

/// <summary>Reports how far through a list of files their reading has come, by bytes. Several may be read at once.</summary>
internal sealed class FileProgress(IReadOnlyList<string> files, string doing, Action<string, double> report)
{
    private readonly Dictionary<string, long> reached = [];
    private readonly long totalBytes = Math.Max(1, files.Sum(file => new FileInfo(file).Length));
    private long doneBytes;

    public Stream Open(string file) => new Watched(file, position =>
        {
            lock (reached)
            {
                doneBytes += position - reached.GetValueOrDefault(file);
                reached[file] = position;
                report($"{doing} {Path.GetFileName(file)}", (double)doneBytes / totalBytes);
            }
        });

    // A subclass of FileStream has all its reads routed through this one method.
    private sealed class Watched(string path, Action<long> reached)
        : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            reached(Position);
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
