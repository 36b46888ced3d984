using Ostwald.Contracts.Streams;

namespace Ostwald.Contracts.Operating;

/// <summary>The programs, by the names that they have in routes, queues and settings.</summary>
public enum Service
{
    Acquisition,
    Calibration,
    OperatingEnvelope,
    CampaignLedger,
    Reporting,
    Gateway,
}

public static class StreamOwners
{
    /// <summary>The one service that writes this kind of stream, and that the others ask for it.</summary>
    public static Service Of(string kind) =>
        kind switch
        {
            StreamKinds.Readings => Service.Acquisition,
            StreamKinds.Quality or StreamKinds.Assessment => Service.Calibration,
            StreamKinds.Envelope => Service.OperatingEnvelope,
            _ => Service.CampaignLedger,
        };
}
