namespace Ostwald.Readings;

/// <summary>
/// Maps on several cores. Results and refusals come in the source's order, so the first fault is the one reported.
/// </summary>
public static class InOrder
{
    /// <summary>Works on up to <paramref name="ahead"/> items beyond the one that the caller is waiting for.</summary>
    public static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> source, Func<T, TResult> map, int ahead)
    {
        var running = new Queue<Task<TResult>>();
        foreach (var item in source)
        {
            running.Enqueue(Task.Run(() => map(item)));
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

    /// <summary>For work that itself waits for the thread pool, and so must stay off it.</summary>
    public static List<TResult> MapTwoAtATime<T, TResult>(IEnumerable<T> source, Func<T, TResult> map)
    {
        var tasks = source.Select(item => new Task<TResult>(() => map(item))).ToList();
        var lastTaken = -1;
        void Work()
        {
            while (true)
            {
                var next = Interlocked.Increment(ref lastTaken);
                if (next >= tasks.Count)
                {
                    return;
                }

                tasks[next].RunSynchronously(TaskScheduler.Default);
                if (tasks[next].IsFaulted)
                {
                    // Skip past the end, so that neither thread starts another task.
                    Interlocked.Add(ref lastTaken, tasks.Count);
                }
            }
        }

        var second = new Thread(Work);
        second.Start();
        Work();
        second.Join();
        return tasks.ConvertAll(task => task.GetAwaiter().GetResult());
    }
}
