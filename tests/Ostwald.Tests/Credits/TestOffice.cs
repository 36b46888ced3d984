using System.Security.Cryptography;
using Ostwald.Audit.Issuing;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Crediting.Results;
using Ostwald.Tests.Rules;

namespace Ostwald.Tests.Credits;

/// <summary>
/// A plant and its registry in memory. Every step is taken as the ledger takes it. Its project campaigns start on
/// 9 January 2020 at 08:00, and an abated hour earns 54 t CO2e.
/// </summary>
internal sealed class TestOffice : IDisposable
{
    private static readonly DateTimeOffset Now = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private readonly ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public TestOffice(TestPlant plant) => Correct(plant);

    /// <summary>An hour that emits 12 kg/t, and so owes 12 t CO2e.</summary>
    public static H Worse => new(N2o: 2400);

    public Registry Registry { get; private set; } = Registry.Empty;

    public PresentPlant Plant { get; private set; } = null!;

    public List<StatementChange> Feed { get; } = [];

    public CreditAccount Account => new CreditBook(Registry, Plant.Id).Account();

    public List<VerifiedReduction> Listed =>
        [.. ListedReductions.RowsOf(Feed).Where(row => row.Status != StatementStatus.Superseded)];

    public static TestPlant Projects(params H[][] projects) =>
        projects.Aggregate(TestPlant.WithBaseline(), (plant, hours) => plant.Project(hours));

    public static string Days(int first, int last) => new MonitoringPeriod(new(2020, 1, first), new(2020, 1, last)).Id;

    public void Correct(TestPlant plant)
    {
        var ledger = plant.Inputs().Calculate();
        Position[] inputs = [.. StreamKinds.Entered.Select(kind => new Position($"{kind}/test", 1, "hash"))];
        Plant = new PresentPlant(ledger.Result() with { Inputs = inputs }, ledger);
        Apply(Restating.Marks(Registry, Plant));
    }

    public Verification View(string subject) => VerificationView.Of(Registry, Plant, subject);

    public void Submit(string subject) =>
        Apply(Submitting.Decide(Registry, Plant, new Position("result/test", 1, "hash"), subject, "operator", Now));

    /// <summary>Accepts every finding first.</summary>
    public void Sign(string subject, int? submission = null)
    {
        var review = new Review(Plant.Id, subject, "verifier", submission);
        var findings = Registry.FileOf(Plant.Id, subject).Submission?.BlockingFindings ?? [];
        foreach (var number in Enumerable.Range(1, findings.Count))
        {
            Apply(Reviewing.Accept(Registry, review, number, "Checked"));
        }

        Apply(Reviewing.Sign(Registry, Plant, review, key, Now));
    }

    public SignedStatement Verify(string subject)
    {
        Submit(subject);
        Sign(subject);
        return Current(subject);
    }

    public SignedStatement Current(string subject) => Registry.FileOf(Plant.Id, subject).Current!;

    public void Revoke(string subject) =>
        Apply(Revoking.Decide(Registry, Current(subject), "verifier", "Wrong", key, Now));

    public void Issue(string statement, long? first = null, long? last = null, string reference = "R") =>
        Apply(CreditRecording.Issue(Registry, Plant, Request(statement, first, last, reference), "operator"));

    public void Cancel(string statement, long first, long last, bool unused = false) =>
        Apply(
            CreditRecording.Cancel(
                Registry,
                Plant.Id,
                Request(statement, first, last, "C") with
                {
                    Unused = unused,
                },
                "operator"
            )
        );

    public void Dispose() => key.Dispose();

    private static CreditRequest Request(string statement, long? first, long? last, string reference) =>
        new()
        {
            Statement = statement,
            Vintage = 2020,
            FirstSerial = first,
            LastSerial = last,
            Reference = reference,
        };

    private void Apply(IEnumerable<object> decided)
    {
        foreach (var change in decided.ToList())
        {
            Registry = RegistryStream.Stream.Evolve(Registry, change);
            var link = new EventLink("", "", "2030-01-01T00:00:00Z", "someone");
            if (
                RegistryStream.ChangeOf(new StoredEvent("registry/*", Feed.Count + 1, "", default, link), change) is
                { } entry
            )
            {
                Feed.Add(entry);
            }
        }
    }
}
