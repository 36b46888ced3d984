namespace Ostwald.Cli.Folders;

/// <summary>Reports how far through a list of files their reading has come, by bytes.</summary>
internal sealed class FileProgress
{
    private readonly Dictionary<string, long> bytesBefore = [];
    private readonly Action<string, double> report;
    private readonly string doing;
    private readonly long totalBytes;

    public FileProgress(IEnumerable<string> files, string doing, Action<string, double> report)
    {
        (this.doing, this.report) = (doing, report);
        foreach (var file in files)
        {
            bytesBefore[file] = totalBytes;
            totalBytes += new FileInfo(file).Length;
        }
    }

    public Stream Open(string file) => new Watched(file, position => report($"{doing} {Path.GetFileName(file)}", (double)(bytesBefore[file] + position) / Math.Max(1, totalBytes)));

    // A subclass of FileStream has all its reads routed through this one method.
    private sealed class Watched(string path, Action<long> reached) : FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0)
    {
        public override int Read(byte[] buffer, int offset, int count)
        {
            reached(Position);
            return base.Read(buffer, offset, count);
        }

        public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) => Task.FromResult(Read(buffer, offset, count));
    }
}
