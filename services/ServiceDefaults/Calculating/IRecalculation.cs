namespace Ostwald.ServiceDefaults.Calculating;

/// <summary>
/// Brings what a service derives for a plant up to its inputs. It does nothing if that is so already, or if the inputs
/// disagree for now.
/// </summary>
public interface IRecalculation
{
    Task RunAsync(string plant, CancellationToken cancel);
}
