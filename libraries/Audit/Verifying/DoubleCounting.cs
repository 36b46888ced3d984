using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// No tonne may stand in two statements. A correction can hand one subject's tonnes to another: moving a boundary hands
/// over hours, and lowering a campaign's acid hands over capacity. The one that gives them up must be restated first,
/// and those that hand tonnes to each other must be restated together.
/// </summary>
internal sealed class DoubleCounting(Registry registry, PresentPlant plant)
{
    /// <summary>Refuses hours that another statement would hold even after it was restated.</summary>
    public void CheckHoursAreFree(Claim claim)
    {
        foreach (var other in OthersThan(claim.Subject).Where(other => Claim.Of(other).Span.Overlaps(claim.Span)))
        {
            if (plant.FindClaim(other.Campaign)?.Span.Overlaps(claim.Span) == true)
            {
                throw HeldBy(other.Id);
            }
        }
    }

    /// <summary>
    /// The subject, and the others that must be restated with it. Refuses if one must go before them.
    /// </summary>
    public List<string> GroupToSign(string subject)
    {
        var group = GroupOf(subject);
        foreach (var member in group.Select(plant.ClaimOf))
        {
            CheckHoursAreFree(member);
            if (HandoversTo(member.Subject).FirstOrDefault(from => !group.Contains(from.Subject)) is { } first)
            {
                throw new ConflictException(
                    $"Statement {first.Statement.Id} still credits {first.What}. "
                        + $"Restate {Claim.NameOf(first.Subject)} first, so that no tonne is listed twice."
                );
            }

            var overlapping = group.Find(other =>
                other != member.Subject && plant.ClaimOf(other).Span.Overlaps(member.Span)
            );
            if (overlapping is not null)
            {
                throw HeldBy(registry.FileOf(plant.Id, overlapping).Current!.Statement.Id);
            }
        }

        return group;
    }

    /// <summary>The subject, and each one that it waits for and that waits for it, however indirectly.</summary>
    public List<string> GroupOf(string subject) =>
        [subject, .. Awaited(subject).Where(other => other != subject && Awaited(other).Contains(subject))];

    private static ConflictException HeldBy(string statement) =>
        new(
            $"Statement {statement} holds some of these hours, and no hour may be in two. "
                + "Choose other dates, or have a verifier revoke that statement."
        );

    private SortedSet<string> Awaited(string subject)
    {
        var awaited = new SortedSet<string>(StringComparer.Ordinal);
        var pending = new Queue<string>([subject]);
        while (pending.TryDequeue(out var next))
        {
            foreach (var handover in HandoversTo(next))
            {
                if (awaited.Add(handover.Subject))
                {
                    pending.Enqueue(handover.Subject);
                }
            }
        }

        return awaited;
    }

    private IEnumerable<Handover> HandoversTo(string subject)
    {
        if (plant.FindClaim(subject) is not { } claim)
        {
            yield break;
        }

        var signed = registry.FileOf(plant.Id, subject).Standing;
        var takesMoreAcid = claim.CreditedAcidTonnes > (signed is null ? 0 : Claim.Of(signed).CreditedAcidTonnes);
        foreach (var other in OthersThan(subject))
        {
            var held = Claim.Of(other);
            var acidNow = plant.FindClaim(other.Campaign)?.CreditedAcidTonnes ?? 0;
            if (held.Span.Overlaps(claim.Span))
            {
                yield return new Handover(other, "some of these hours");
            }
            else if (takesMoreAcid && acidNow < held.CreditedAcidTonnes)
            {
                yield return new Handover(other, "acid that its campaign no longer has");
            }
        }
    }

    // Reporting a year's emissions takes no tonne from anyone.
    private IEnumerable<Statement> OthersThan(string subject) =>
        Claim.IsYear(subject) ? [] : registry.StandingOf(plant.Id).Where(statement => statement.Campaign != subject);

    private sealed record Handover(Statement Statement, string What)
    {
        public string Subject => Statement.Campaign;
    }
}
