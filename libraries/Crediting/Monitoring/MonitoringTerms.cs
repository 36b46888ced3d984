using Ostwald.Contracts.Envelopes;
using Ostwald.Contracts.Readings;
using Ostwald.Events.Keeping;
using Ostwald.Plants.Methodologies;

namespace Ostwald.Crediting.Monitoring;

/// <summary>What all of a plant's campaigns are monitored under.</summary>
internal sealed class MonitoringTerms(
    Methodology methodology,
    Envelope envelope,
    double? uncertaintyPercent,
    Channel[] constantChannels
) : IFingerprinted
{
    public Methodology Methodology { get; } = methodology;

    public Envelope Envelope { get; } = envelope;

    /// <summary>UNC.</summary>
    public double? UncertaintyPercent { get; } = uncertaintyPercent;

    /// <summary>The channels that are stated, and not measured.</summary>
    public Channel[] ConstantChannels { get; } = constantChannels;

    public string Fingerprint =>
        field ??= Fingerprints.Of((Methodology, Envelope, UncertaintyPercent, ConstantChannels));
}
