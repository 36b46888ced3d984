using Google.Protobuf;
using Grpc.Core;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.CampaignLedger.Keys;

internal sealed class FindKey(EventStore store) : Contracts.Grpc.Internal.Keys.KeysBase
{
    public override async Task<Json> Find(FindKeyRequest request, ServerCallContext context) =>
        (await store.ReadAsync(KeyRing.Stream, StreamKinds.AllPlants, context.CancellationToken)).State.TryGetValue(
            request.Sha256,
            out var key
        )
            ? new Json { Value = ByteString.CopyFrom(OstwaldJson.Write(key)) }
            : new Json();
}
