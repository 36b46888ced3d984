using Google.Protobuf;
using Grpc.Core;
using Npgsql;
using Ostwald.Acquisition.Readings;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Readings;
using Ostwald.Contracts.Refusals;
using Ostwald.Readings.Blocks;
using Ostwald.Readings.Hours;
using Ostwald.Readings.Mappings;
using Ostwald.Readings.Record;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;
using Ostwald.Tables.Files;

namespace Ostwald.Acquisition.Mappings;

/// <summary>A new mapping can change what any cell means, so every original is read again under it. If one cannot be, nothing changes.</summary>
internal sealed class SetMapping(EventStore store) : Contracts.Grpc.Internal.Mappings.MappingsBase
{
    public override async Task<Json> Set(SetMappingRequest request, ServerCallContext context)
    {
        var mapping = OstwaldJson.Read<Mapping>(request.MappingJson.Span);
        MappingCheck.Check(mapping);
        var by = new Authorship(request.Author, Routes.OptionalReason(request.Reason));
        var receipt = await store.WriteAsync(
            ReadingsRecord.Stream,
            request.Plant,
            by,
            async (record, connection) =>
                OstwaldJson.Same(record.Mapping, mapping) ? []
                : !record.Blocks.IsEmpty && by.Reason is null
                    ? throw new ConflictException(
                        "This changes how the stored readings are read, so it needs a 'reason'."
                    )
                :
                [
                    new MappingSet(mapping),
                    .. await RereadAsync(connection, request.Plant, record, mapping, context.CancellationToken),
                ],
            context.CancellationToken
        );
        return new Json { Value = ByteString.CopyFrom(OstwaldJson.Write(receipt)) };
    }

    private static async Task<List<HoursStored>> RereadAsync(
        NpgsqlConnection connection,
        string plant,
        ReadingsRecord record,
        Mapping mapping,
        CancellationToken cancel
    )
    {
        using var sorter = new HourSorter(mapping, record.Invalidations, Upload.Scratch);
        var found = new HashSet<Channel>();
        foreach (var source in record.Sources)
        {
            if (source is not FileImported file)
            {
                sorter.AddLive(
                    await Blobs
                        .PartsAsync(connection, plant, ((LiveReadingsReceived)source).BlockHashes, cancel)
                        .Select(blob => BlockCodec.Decode(blob.Content))
                        .ToListAsync(cancel)
                );
                continue;
            }

            using var original = new Upload();
            await foreach (var (_, content) in Blobs.PartsAsync(connection, plant, [file.Sha256], cancel))
            {
                original.Append(content);
            }

            found.UnionWith(
                (
                    await ImportFile.ReadAsync(
                        () => sorter.Read(new InputFile(file.Name, original.Open), file.Overrides),
                        cancel
                    )
                ).SelectMany(table => table.Channels)
            );
        }

        foreach (
            var lost in record
                .Files.SelectMany(file => file.Tables)
                .SelectMany(table => table.Channels)
                .Intersect(mapping.Columns())
                .Except(found)
        )
        {
            throw BadInputException.At(
                MappingCheck.SettingOf(lost),
                $"No stored file has the column {Quoted.Text(mapping.Readings.Channels[lost].Column)}. If it was renamed, list its old header in 'aliases'."
            );
        }

        return await new StoredHours(
            connection,
            plant,
            ReadingsRecord.Stream.Evolve(record, new MappingSet(mapping))
        ).MergeAsync(sorter, overrides: false, cancel);
    }
}
