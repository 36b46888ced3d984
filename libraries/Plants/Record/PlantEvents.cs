using Ostwald.Contracts.Plants;

namespace Ostwald.Plants.Record;

/// <summary><paramref name="Settings"/> is the plant without its mapping, campaigns and records.</summary>
public sealed record PlantRegistered(Plant Settings);

public sealed record SettingsChanged(Plant Settings);

public sealed record CampaignStarted(Campaign Campaign);

public sealed record CampaignClosed(string Id, PlantTime End);

public sealed record CampaignCorrected(Campaign Campaign);

public sealed record CampaignRemoved(string Id);

public sealed record RecordKept(PlantRecord Record);

/// <param name="Archived">False when the plant is restored.</param>
public sealed record PlantArchived(bool Archived);
