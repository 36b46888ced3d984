using Ostwald.Contracts.Access;
using Ostwald.ServiceDefaults.Http;

namespace Ostwald.ServiceDefaults.Access;

/// <summary>
/// The ledger's recent answers about keys, by hash. That a key is unknown is never kept, so a new key works at once,
/// and made-up tokens take no memory.
/// </summary>
/// <param name="ask">Calls the ledger, with a deadline. Gives null for a key that it does not know.</param>
internal sealed class KeyAnswers(Func<string, Task<ApiKey?>> ask, TimeProvider time)
{
    // A revoked key must stop within 5 seconds.
    private static readonly TimeSpan FreshFor = TimeSpan.FromSeconds(4);

    // A logger should not be turned away because the ledger is restarting.
    private static readonly TimeSpan TrustedInOutage = TimeSpan.FromMinutes(5);

    private readonly Lock gate = new();
    private readonly Dictionary<string, Answer> answers = [];
    private readonly Dictionary<string, Call> calls = [];

    /// <summary>How many answers and unfinished calls are held.</summary>
    public int Count
    {
        get
        {
            lock (gate)
            {
                return answers.Count + calls.Count;
            }
        }
    }

    /// <summary>Requests that come together share one call, which goes on if one of them is cancelled.</summary>
    public Task<ApiKey?> FindAsync(string hash, CancellationToken cancel)
    {
        lock (gate)
        {
            if (AnsweredWithin(hash, FreshFor) is { } key)
            {
                return Task.FromResult<ApiKey?>(key);
            }

            // Age counts from the question, since the key may be revoked while the answer is on its way.
            if (!calls.TryGetValue(hash, out var call) || time.GetElapsedTime(call.AskedTimestamp) >= FreshFor)
            {
                var now = time.GetTimestamp();
                call = new Call(Task.Run(() => CallAsync(hash, now), CancellationToken.None), now);
                calls[hash] = call;
            }

            return call.Answer.WaitAsync(cancel);
        }
    }

    private async Task<ApiKey?> CallAsync(string hash, long askedTimestamp)
    {
        try
        {
            var key = await ask(hash);
            Keep(hash, key, askedTimestamp);
            return key;
        }
        catch (Exception fault) when (Problems.IsOutage(fault) && AnsweredWithin(hash, TrustedInOutage) is { } key)
        {
            return key;
        }
        finally
        {
            lock (gate)
            {
                if (calls.GetValueOrDefault(hash)?.AskedTimestamp == askedTimestamp)
                {
                    calls.Remove(hash);
                }
            }
        }
    }

    private void Keep(string hash, ApiKey? key, long askedTimestamp)
    {
        lock (gate)
        {
            var isOvertaken = answers.GetValueOrDefault(hash)?.AskedTimestamp > askedTimestamp;
            if (isOvertaken)
            {
                return;
            }

            if (key is null)
            {
                answers.Remove(hash);
            }
            else
            {
                answers[hash] = new Answer(key, askedTimestamp);
            }
        }
    }

    private ApiKey? AnsweredWithin(string hash, TimeSpan age)
    {
        lock (gate)
        {
            var isRecent =
                answers.TryGetValue(hash, out var answer) && time.GetElapsedTime(answer.AskedTimestamp) < age;
            return isRecent ? answer!.Key : null;
        }
    }

    private sealed record Call(Task<ApiKey?> Answer, long AskedTimestamp);

    private sealed record Answer(ApiKey Key, long AskedTimestamp);
}
