using System.Collections.Concurrent;
using Npgsql;
using Ostwald.Audit.Verifying;
using Ostwald.CampaignLedger.Auditing;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;
using Ostwald.Plants;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>
/// What today's rules find in the data that a statement of earlier rules was signed on. It takes the plant's whole
/// history to work out, so it is kept for each version of the rules.
/// </summary>
internal sealed class Rechecks(NpgsqlDataSource source, StoredEvidence evidence)
{
    public const string Schema = """
        create table if not exists rechecks (
            statement text not null,
            rules_version text not null,
            findings bytea not null,
            primary key (statement, rules_version)
        );
        """;

    private readonly ConcurrentDictionary<string, IReadOnlyList<Finding>> byStatement = new();

    public async Task AddToAsync(PresentPlant plant, Registry registry, CancellationToken cancel)
    {
        var due = registry.FilesOf(plant.Id).Values.Where(file => LateFindings.NeedsRecheck(file, plant));
        var statements = due.Select(file => file.Standing!).ToList();
        var unknown = new List<Statement>();
        foreach (var statement in statements.Where(statement => !byStatement.ContainsKey(statement.Id)))
        {
            if (!await TryLoadAsync(statement, cancel))
            {
                unknown.Add(statement);
            }
        }

        if (unknown.Count > 0)
        {
            await WorkOutAsync(plant.Id, unknown, cancel);
        }

        statements.ForEach(statement => plant.Rechecked[statement.Id] = byStatement[statement.Id]);
    }

    private async Task<bool> TryLoadAsync(Statement statement, CancellationToken cancel)
    {
        const string Select = "select findings from rechecks where statement = $1 and rules_version = $2";
        await using var connection = await source.OpenConnectionAsync(cancel);
        var json = await connection
            .QueryAsync(Select, row => row.GetFieldValue<byte[]>(0), cancel, statement.Id, RulesVersion.Current)
            .FirstOrDefaultAsync(cancel);
        if (json is not null)
        {
            byStatement[statement.Id] = OstwaldJson.Read<List<Finding>>(json);
        }

        return json is not null;
    }

    private async Task WorkOutAsync(string plant, List<Statement> statements, CancellationToken cancel)
    {
        const string Insert = "insert into rechecks values ($1, $2, $3) on conflict do nothing";
        using var history = await evidence.EnteredHistoryAsync(plant, cancel);
        foreach (var statement in statements.OrderBy(statement => statement.SignedAt))
        {
            var findings = LateFindings.Recheck(history, statement);
            await using var connection = await source.OpenConnectionAsync(cancel);
            await connection.ExecuteAsync(
                Insert,
                cancel,
                statement.Id,
                RulesVersion.Current,
                OstwaldJson.Write(findings)
            );
            byStatement[statement.Id] = findings;
        }
    }
}
