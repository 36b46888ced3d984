using Ostwald.Contracts.Streams;
using Ostwald.Readings.Record;

namespace Ostwald.Audit.Verifying;

/// <summary>
/// No one verifies their own work. Any of a plant's data can reach a campaign, by way of the envelope, the baseline or
/// the moving average, so a verifier must have entered none of it.
/// </summary>
public static class Independence
{
    /// <summary>The streams that people wrote to, as far as the submission read them.</summary>
    public static IEnumerable<Position> EnteredInputsOf(CampaignSubmitted submission) =>
        submission.Inputs.Where(input => StreamKinds.Entered.Contains(StreamKinds.KindOf(input.Stream)));

    public static bool IsInvolved(string person, CampaignSubmitted submission, IEnumerable<StoredEvent> enteredEvents)
    {
        var involved = enteredEvents.SelectMany(PeopleBehind).Prepend(submission.SubmittedBy);
        return involved.Contains(person, StringComparer.OrdinalIgnoreCase);
    }

    // An hour of live readings may have had several senders besides the event's author.
    private static IEnumerable<string> PeopleBehind(StoredEvent stored)
    {
        if (ReadingsRecord.Stream.EventTypes.GetValueOrDefault(stored.Type) != typeof(LiveReadingsReceived))
        {
            return [stored.Link.Author];
        }

        var live = (LiveReadingsReceived)ReadingsRecord.Stream.Decode(stored);
        return [stored.Link.Author, .. live.Senders];
    }
}
