using Ostwald.Audit.Issuing;
using Ostwald.Contracts.Refusals;

namespace Ostwald.Audit.Verifying;

/// <summary>A plant that was registered by mistake can be put away. Nothing of it is deleted.</summary>
public static class Archiving
{
    public static void CheckOwesNothing(Registry registry, string plant)
    {
        if (registry.FilesOf(plant).Values.FirstOrDefault(file => file.Standing is not null)?.Standing is { } statement)
        {
            throw new ConflictException($"Plant {plant} has the statement {statement.Id}, so it cannot be archived.");
        }

        if (new CreditBook(registry, plant).Account().OverIssuedTonnesCo2e is > 0 and var tonnes)
        {
            throw new ConflictException(
                $"Plant {plant} has {tonnes:N0} t over-issued. Record their cancellation first."
            );
        }
    }

    public static void CheckIsActive(bool? isArchived, string plant)
    {
        if (isArchived == true)
        {
            throw new ConflictException($"Plant {plant} is archived. Restore it first.");
        }
    }
}
