using Ostwald.Audit.Issuing;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Plants;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Tests.Rules;
using static Ostwald.Tests.Credits.TestOffice;

namespace Ostwald.Tests.Credits;

/// <summary>Any sequence of submitting, signing, correcting, revoking, issuing and cancelling.</summary>
public sealed class AnySequenceTests
{
    private static readonly string[] Campaigns = ["P1", "P2", "P3"];
    private static readonly string[] Subjects =
    [
        .. Campaigns,
        .. Campaigns,
        Days(9, 10),
        Days(11, 12),
        Days(13, 16),
        Days(10, 14),
    ];

    [Fact]
    public void No_tonne_is_listed_or_issued_twice_and_every_statement_can_be_brought_up_to_date()
    {
        var seen = new HashSet<string>();
        for (var seed = 1; seed <= 120; seed++)
        {
            var random = new Random(seed);
            using var office = new TestOffice(AnyPlant(random));
            for (var step = 0; step < 60; step++)
            {
                TakeAnyStep(office, random);
                CheckNothingCountsTwice(office);
            }

            Settle(office);
            CheckNothingCountsTwice(office);
            Assert.All(office.Listed, row => Assert.Equal(StatementStatus.Verified, row.Status));
            seen.UnionWith(office.Feed.SelectMany(change => TraitsOf(change.Statement)));
        }

        Assert.Equal(["negative", "over-issued", "period", "revoked", "together", "undefined"], seen.Order());
    }

    private static IEnumerable<string> TraitsOf(Statement statement)
    {
        (string Name, bool Holds)[] traits =
        [
            ("negative", statement.TonnesCo2e < 0),
            ("over-issued", statement.OverIssued is not null),
            ("period", statement.Period is not null),
            ("revoked", statement.RevocationReason is not null),
            ("together", statement.RestatedWith is not null),
            ("undefined", Claim.Of(statement).ReductionTonnesCo2e is null),
        ];
        return traits.Where(trait => trait.Holds).Select(trait => trait.Name);
    }

    // Boundaries, order, abatement, acid, capacity, the baseline's fate and a late record all vary.
    private static TestPlant AnyPlant(Random random)
    {
        var isRejected = random.Next(8) == 0;
        var plant = new TestPlant()
            .Historic(new H().Times(100))
            .Baseline(new H().Times(100), baseline => baseline with { Rejected = isRejected });
        var ids = Campaigns.ToArray();
        if (random.Next(3) == 0)
        {
            random.Shuffle(ids);
        }

        foreach (var id in ids)
        {
            var hour = random.Next(6) == 0 ? Worse : new H(N2o: 200 + random.Next(2), Acid: 20 - (5 * random.Next(2)));
            plant.Project(hour.Times(40 + (8 * random.Next(3))), campaign => campaign with { Id = id });
        }

        var capacity = random.Next(2) == 0 ? 2000 : 1e6;
        PlantRecord[] records =
            random.Next(5) == 0 ? [new DeviationRecord(TestPlant.Hour(0), $"D{random.Next(3)}", "Moved")] : [];
        return plant.With(settings => settings with { DesignCapacityTonnesPerYear = capacity, Records = records });
    }

    private static void TakeAnyStep(TestOffice office, Random random)
    {
        var subject = Subjects[random.Next(Subjects.Length)];
        var ranges = office.Account.Ranges;
        var range = ranges.Count == 0 ? null : ranges[Math.Max(random.Next(ranges.Count), random.Next(ranges.Count))];
        var first = range is null
            ? 0
            : range.Serials.First + (random.Next(2) * random.NextInt64(range.Serials.Tonnes()));
        var last = range is null ? 0 : random.NextInt64(first, range.Serials.Last + 1);
        Action step = random.Next(16) switch
        {
            < 2 => () => office.Correct(AnyPlant(random)),
            < 4 => () => office.Submit(subject),
            < 6 => () => office.Sign(subject),
            < 10 => () => office.Verify(subject),
            10 when office.Registry.FileOf("test", subject).Current is not null => () => office.Revoke(subject),
            11 when range is not null => () => office.Cancel(range.Statement, first, last, unused: random.Next(2) == 0),
            _ when range is not null => () => Issue(office, range, first, last),
            _ => () => office.Verify(subject),
        };
        Attempt(step);
    }

    private static void Issue(TestOffice office, CreditRange range, long first, long last)
    {
        var entries = office.Account.Entries.Count;
        office.Issue(range.Statement, first, last, $"R{entries}");

        Assert.Equal(StatementStatus.Verified, range.Status);
        var outstanding = office.Account.Entries.Sum(entry =>
            entry.Kind == CreditEntryKind.Issuance ? entry.Serials.Tonnes() : -entry.VoidedTonnesCo2e
        );
        Assert.InRange(outstanding, 0, office.Listed.Sum(row => row.TonnesCo2e));
        Assert.DoesNotContain(office.Account.OverIssuances, over => over.Campaign == range.Campaign);
    }

    private static string? Attempt(Action step)
    {
        try
        {
            step();
            return null;
        }
        catch (ConflictException refusal)
        {
            return refusal.Message;
        }
    }

    private static void CheckNothingCountsTwice(TestOffice office)
    {
        var statements = ListedReductions.StatementsOf(office.Feed);
        var standing = statements
            .Where(signed => signed is { Status: not StatementStatus.Superseded, Statement.RevocationReason: null })
            .Select(signed => signed.Statement.Figures)
            .OrderBy(figures => figures.Start)
            .ToList();
        Assert.All(standing.Zip(standing.Skip(1)), pair => Assert.True(pair.First.End <= pair.Second.Start));

        // Those that are listed as verified hold no more acid than the plant has credited.
        var verified = statements.Where(signed => signed.Status == StatementStatus.Verified);
        var credited = office.Plant.Result.Campaigns.OfType<ProjectResult>().Sum(project => project.CreditedAcidTonnes);
        Assert.InRange(verified.Sum(signed => Claim.Of(signed.Statement).CreditedAcidTonnes), 0, credited + 1e-6);

        CheckApart(statements.SelectMany(signed => signed.Serials));
        CheckApart(
            office.Account.Entries.Where(entry => entry.Kind == CreditEntryKind.Issuance).Select(entry => entry.Serials)
        );
    }

    private static void CheckApart(IEnumerable<SerialRange> ranges)
    {
        var ordered = ranges.OrderBy(range => range.First).ToList();
        Assert.All(ordered.Zip(ordered.Skip(1)), pair => Assert.True(pair.First.Last < pair.Second.First));
    }

    // Only what the refusals advise: restate each in turn, and revoke one where a campaign has grown into a period.
    private static void Settle(TestOffice office)
    {
        for (var round = 0; round < Subjects.Length; round++)
        {
            var pending = office
                .Listed.Where(row => row.Status == StatementStatus.RestatementPending)
                .Select(row => row.Campaign);
            foreach (var subject in pending.Distinct().ToList())
            {
                if (
                    Attempt(() => office.Verify(subject))?.Contains("no hour may be in two", StringComparison.Ordinal)
                    == true
                )
                {
                    Assert.Contains(office.Registry.StandingOf("test"), statement => statement.Period is not null);
                    office.Revoke(subject);
                }
            }
        }
    }
}
