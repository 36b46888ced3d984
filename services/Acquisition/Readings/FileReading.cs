namespace Ostwald.Acquisition.Readings;

/// <summary>Reads files on threads of their own, and only a few at a time.</summary>
internal static class FileReading
{
    // Reading one file uses every core and about 100 MB.
    private static readonly SemaphoreSlim Readers = new(2);

    public static async Task<T> RunAsync<T>(Func<T> read, CancellationToken cancel)
    {
        await Readers.WaitAsync(cancel);
        try
        {
            return await Task.Factory.StartNew(read, cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Readers.Release();
        }
    }
}
