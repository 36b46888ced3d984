using System.Text.Json.Nodes;
using Ostwald.Contracts.Access;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Statements;
using Ostwald.LocalSystem;
using Ostwald.LocalSystem.Processes;
using Ostwald.Simulator;

namespace Ostwald.Faults.Loading;

/// <summary>
/// A plant whose statements are made while the faults strike. In each round its uncertainty is corrected, its campaign
/// is submitted and signed, and ten tonnes are issued. Every third statement is revoked.
/// </summary>
internal sealed class Signing(string folder, int seed, Installation system, Tally tally) : IDisposable
{
    public const string Id = "signed-plant";

    private const string Plant = $"plants/{Id}";
    private const string Campaign = $"{Plant}/campaigns/P1";
    private const int TonnesPerIssuance = 10;

    private readonly Client clerk = new(system, tally);
    private readonly string path = Path.Combine(folder, "plants", Id);
    private readonly List<string> acknowledged = [];
    private Client? verifier;
    private int rounds;

    public async Task RegisterAsync(CancellationToken cancel)
    {
        var design = new PlantDesign(Id, "Synthetic signed plant", seed)
        {
            HistoricCampaigns = 1,
            ProjectCampaigns = 1,
            CampaignDays = 3,
        };
        SyntheticPlant.Write(design, path);
        await Programs.RunAsync(Programs.Dotnet("Ostwald.Cli", "load", path), system.ClientEnvironment, cancel);
        var key = await clerk.PostAsync<ApiKey>("keys", new KeyRequest("verifier", Role.Verifier, [Id]), cancel);
        verifier = new Client(system, tally, key.Token);
    }

    /// <summary>Goes on for as long as the faults do, and ends its last round after them.</summary>
    public async Task RunAsync(Task faults, CancellationToken cancel)
    {
        do
        {
            rounds++;
            await CorrectAsync(cancel);
            var signed = await SignAsync(cancel);
            await IssueAsync(signed, cancel);
            if (rounds % 3 == 0)
            {
                var route = $"{Plant}/statements/{signed.Statement.Id}/revoke";
                acknowledged.Add(
                    (await verifier!.PostAsync<SignedStatement>(route, new Revocation("A trial"), cancel)).Jws
                );
                tally.Count("statements revoked");
            }
        } while (!faults.IsCompleted);
    }

    /// <summary>
    /// Buyers hear of each acknowledged statement once and in order, and each issuance is there once.
    /// </summary>
    public async Task CheckAsync(CancellationToken cancel)
    {
        var feed = await clerk.GetAsync<Page<StatementChange>>(
            $"verified-reductions/changes?plant={Id}&limit=1000",
            cancel
        );
        var announced = feed.Items.Where(change =>
            change.Kind is StatementChangeKind.Verified or StatementChangeKind.Restated
        );
        tally.Require(
            announced.Select(change => change.Jws).SequenceEqual(acknowledged),
            $"{Id}: the feed's statements are not the {acknowledged.Count} that were acknowledged, once each."
        );

        var listed = await clerk.GetAsync<Page<VerifiedReduction>>($"verified-reductions?plant={Id}", cancel);
        var latest = announced.Last().Statement;
        tally.Require(
            listed.Items.All(row => row.Statement == latest.Id && row.Status == StatementStatus.Verified)
                && listed.Items.Sum(row => row.TonnesCo2e) == latest.TonnesCo2e,
            $"{Id}: the listed tonnes are not those of the latest statement."
        );

        var account = await clerk.GetAsync<CreditAccount>($"{Plant}/credits", cancel);
        tally.Require(account.IssuedTonnesCo2e == rounds * TonnesPerIssuance, $"{Id}: an issuance is lost or doubled.");
    }

    public void Dispose()
    {
        clerk.Dispose();
        verifier?.Dispose();
    }

    private async Task CorrectAsync(CancellationToken cancel)
    {
        var settings = JsonNode.Parse(await File.ReadAllBytesAsync(Path.Combine(path, "plant.json"), cancel))!;
        settings["uncertaintyPercent"] = 5 + (rounds / 100.0);
        await clerk.WriteAsync(HttpMethod.Put, $"{Plant}?reason=Budget", OstwaldJson.Write(settings), cancel);
    }

    private async Task<SignedStatement> SignAsync(CancellationToken cancel)
    {
        var submitted = await clerk.PostAsync<Verification>($"{Campaign}/submit", body: null, cancel);
        var seen = $"submission={submitted.Submission}";
        foreach (var finding in submitted.BlockingFindings)
        {
            await verifier!.PostAsync<Verification>(
                $"{Campaign}/findings/{finding.Number}/accept?{seen}",
                new Acceptance("A trial"),
                cancel
            );
        }

        var signed = (
            await verifier!.PostAsync<Verification>($"{Campaign}/verify?{seen}", body: null, cancel)
        ).Statements[^1];
        acknowledged.Add(signed.Jws);
        tally.Count("statements signed");
        return signed;
    }

    private Task<CreditAccount> IssueAsync(SignedStatement signed, CancellationToken cancel)
    {
        var range = signed.Serials[0];
        var request = new CreditRequest
        {
            Statement = signed.Statement.Id,
            Vintage = range.Vintage,
            FirstSerial = range.First,
            LastSerial = range.First + TonnesPerIssuance - 1,
            Reference = $"Round {rounds}",
        };
        return clerk.PostAsync<CreditAccount>($"{Plant}/credits/issuances", request, cancel);
    }
}
