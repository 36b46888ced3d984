using Google.Protobuf;
using Grpc.Core;
using Ostwald.Contracts.Grpc.Internal;
using Ostwald.Contracts.Json;
using Ostwald.Contracts.Streams;
using Ostwald.ServiceDefaults.Store;
using static Ostwald.Contracts.Grpc.Internal.Keys;

namespace Ostwald.CampaignLedger.Keys;

/// <summary>Tells another service which API key has a hash. The answer is empty if none has.</summary>
internal sealed class FindKey(EventStore store) : KeysBase
{
    public override async Task<Json> Find(FindKeyRequest request, ServerCallContext context)
    {
        var keys = await store.ReadAsync(KeyRing.Stream, StreamKinds.AllPlants, context.CancellationToken);
        if (!keys.State.TryGetValue(request.Sha256, out var key))
        {
            return new Json();
        }

        return new Json { Value = ByteString.CopyFrom(OstwaldJson.Write(key)) };
    }
}
