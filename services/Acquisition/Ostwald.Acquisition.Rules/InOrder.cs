namespace Ostwald.Acquisition.Rules;

internal static class InOrder
{
    /// <summary>Maps on several cores, a few items ahead. Results and refusals come in the source's order, so the first fault in a file is the one reported.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> source, Func<T, TResult> map, int ahead, TaskCreationOptions options = TaskCreationOptions.None)
    {
        var running = new Queue<Task<TResult>>();
        foreach (var item in source)
        {
            running.Enqueue(Task.Factory.StartNew(() => map(item), CancellationToken.None, options, TaskScheduler.Default));
            if (running.Count > ahead)
            {
                yield return running.Dequeue().GetAwaiter().GetResult();
            }
        }

        while (running.TryDequeue(out var task))
        {
            yield return task.GetAwaiter().GetResult();
        }
    }
}
