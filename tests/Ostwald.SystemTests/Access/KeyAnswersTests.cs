using Ostwald.Contracts.Access;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.SystemTests.Access;

public sealed class KeyAnswersTests
{
    private static readonly ApiKey Key = new("id", "logger", Role.Ingest, ["*"], DateTimeOffset.MaxValue);

    private readonly ManualTime time = new();
    private readonly KeyAnswers answers;
    private Func<Task<ApiKey?>> ledger = () => Task.FromResult<ApiKey?>(Key);
    private int calls;

    public KeyAnswersTests()
    {
        Task<ApiKey?> AskAsync(string hash)
        {
            Interlocked.Increment(ref calls);
            return ledger();
        }

        answers = new KeyAnswers(AskAsync, time);
    }

    [Fact]
    public async Task A_burst_and_the_requests_soon_after_it_make_one_call_even_if_the_first_is_cancelled()
    {
        var answer = new TaskCompletionSource<ApiKey?>();
        ledger = () => answer.Task;
        using var leaving = new CancellationTokenSource();
        var first = answers.FindAsync("hash", leaving.Token);
        var burst = Enumerable.Range(0, 100).Select(_ => FindAsync()).ToList();
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        answer.SetResult(Key);
        Assert.All(await Task.WhenAll(burst), found => Assert.Same(Key, found));

        time.Advance(seconds: 3);
        Assert.Same(Key, await FindAsync());
        Assert.Equal(1, calls);
    }

    [Fact]
    public async Task A_key_that_is_revoked_while_a_slow_answer_is_on_its_way_stops_within_five_seconds()
    {
        ledger = () =>
        {
            time.Advance(seconds: 3);
            return Task.FromResult<ApiKey?>(Key);
        };
        Assert.False((await FindAsync())!.Revoked);

        LedgerAnswers(Key with { Revoked = true });
        time.Advance(seconds: 2);
        Assert.True((await FindAsync())!.Revoked);
    }

    [Fact]
    public async Task An_answer_that_is_five_seconds_late_serves_no_later_request()
    {
        var asked = new TaskCompletionSource();
        var late = new TaskCompletionSource<ApiKey?>();
        ledger = () =>
        {
            asked.SetResult();
            return late.Task;
        };
        var first = FindAsync();
        await asked.Task;

        LedgerAnswers(Key with { Revoked = true });
        time.Advance(seconds: 5);
        Assert.True((await FindAsync().WaitAsync(TimeSpan.FromSeconds(30), Command.Cancel))!.Revoked);

        late.SetResult(Key);
        await first;
        ledger = () => throw new TimeoutException();
        Assert.True((await FindAsync())!.Revoked);
    }

    [Fact]
    public async Task A_key_works_as_soon_as_it_is_made()
    {
        LedgerAnswers(null);
        Assert.Null(await FindAsync());
        LedgerAnswers(Key);
        Assert.Same(Key, await FindAsync());
    }

    [Fact]
    public async Task Unknown_tokens_leave_nothing_behind_also_in_an_outage()
    {
        LedgerAnswers(null);
        await Task.WhenAll(Enumerable.Range(0, 1000).Select(number => FindAsync($"{number}")));
        ledger = () => throw new TimeoutException();
        await Assert.ThrowsAsync<TimeoutException>(() => FindAsync());
        Assert.Equal(0, answers.Count);
    }

    [Fact]
    public async Task In_an_outage_a_known_key_works_for_five_minutes()
    {
        await FindAsync();
        ledger = () => throw new TimeoutException();
        time.Advance(seconds: 299);
        Assert.Same(Key, await FindAsync());
        time.Advance(seconds: 2);
        await Assert.ThrowsAsync<TimeoutException>(() => FindAsync());
    }

    private void LedgerAnswers(ApiKey? key) => ledger = () => Task.FromResult(key);

    private Task<ApiKey?> FindAsync(string hash = "hash") => answers.FindAsync(hash, Command.Cancel);
}
