using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

/// <summary>
/// Sends each new alert until it is taken. Delivery is at least once. An alert that cleared before its first attempt is
/// never sent.
/// </summary>
/// <param name="table">Holds the attempts, by the alert's id.</param>
internal abstract class AlertSender(string table, AlertTables tables, TimeProvider time, ILogger logger)
    : BackgroundService
{
    /// <summary>The waits double from 2 seconds, so that the last attempt comes after about 18 hours.</summary>
    public const int MostAttempts = 16;

    protected TimeProvider Time => time;

    protected ILogger Logger => logger;

    protected static TimeSpan AnswerTimeout { get; } = TimeSpan.FromSeconds(10);

    /// <summary>Returns why the attempt failed, or null if the alert was taken.</summary>
    protected abstract Task<string?> SendAsync(Alert alert, CancellationToken cancel);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            await logger.TryAsync("Sending alerts", () => SendDueAsync(stoppingToken), stoppingToken);
        }
    }

    private async Task SendDueAsync(CancellationToken cancel)
    {
        var recordAttempt = $"""
            update {table}
            set failure = nullif($2, ''), delivered_at = case when $2 = '' then now() end, next_attempt = now() + $3
            where id = $1
            """;
        while (await ClaimAsync(cancel) is [var (alert, attempts)])
        {
            var failure = await SendAsync(alert, cancel);
            await tables.ExecuteAsync(
                recordAttempt,
                cancel,
                alert.Id,
                failure ?? "",
                TimeSpan.FromSeconds(1 << attempts)
            );
        }
    }

    // Takes the next that is due, for a while. If this replica dies, another takes it after that.
    private Task<List<(Alert Alert, int Attempts)>> ClaimAsync(CancellationToken cancel)
    {
        var claim = $"""
            with claimed as (
                update {table} set attempts = attempts + 1, next_attempt = now() + $2
                where id = (
                    select due.id from {table} due join alerts alert on alert.id = due.id
                    where due.delivered_at is null and due.attempts < $1 and due.next_attempt <= now()
                      and (alert.cleared_at is null or due.attempts > 0)
                    order by due.next_attempt limit 1
                    for update of due skip locked
                )
                returning id, attempts
            )
            select {Alert.Columns}, claimed.attempts from claimed join alerts on alerts.id = claimed.id
            """;
        return tables.QueryAsync(
            claim,
            row => (Alert.Read(row), row.GetInt32(Alert.ColumnCount)),
            cancel,
            MostAttempts,
            3 * AnswerTimeout
        );
    }
}
