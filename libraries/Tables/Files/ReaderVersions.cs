using Ostwald.Contracts.Refusals;

namespace Ostwald.Tables.Files;

/// <summary>Every version of the reader that a release can run, oldest first.</summary>
public sealed class ReaderVersions(params IReadOnlyList<ReaderVersion> versions)
{
    public static ReaderVersions Released { get; } =
        new(ReaderVersion.First, ReaderVersion.Second, ReaderVersion.Third);

    /// <summary>The one that reads new files.</summary>
    public ReaderVersion Current => versions[^1];

    /// <summary>The version that is recorded for a stored file. The first release recorded none.</summary>
    public ReaderVersion Recorded(int? number, string fileName)
    {
        var wanted = number ?? ReaderVersion.First.Number;
        return versions.FirstOrDefault(version => version.Number == wanted)
            ?? throw new ConflictException(
                $"This file was read by version {wanted} of the reader, and this release of Ostwald has only versions "
                    + $"up to {Current.Number}. Use a later release.",
                new Place(fileName)
            );
    }
}
