using System.Diagnostics;
using MassTransit;
using MassTransit.Logging;
using MassTransit.Metadata;
using MassTransit.Serialization;
using Ostwald.Contracts.Json;
using RabbitMQ.Client;

namespace Ostwald.ServiceDefaults.Feeds;

/// <summary>A message as MassTransit wraps it, for the exchange that its consumers bind to.</summary>
internal sealed record OutgoingMessage(string Exchange, BasicProperties Properties, byte[] Body)
{
    public static OutgoingMessage Of(object message, Uri broker)
    {
        var type = message.GetType();
        var exchange = $"{type.Namespace}:{type.Name}";
        var virtualHost = broker.AbsolutePath.TrimEnd('/');
        var address = $"rabbitmq://{broker.Authority}{virtualHost}";
        var headers = new Dictionary<string, object?>();
        if (Activity.Current?.Id is { } trace)
        {
            headers[DiagnosticHeaders.ActivityId] = trace;
        }

        var wrapped = new JsonMessageEnvelope
        {
            MessageId = $"{NewId.NextGuid()}",
            ConversationId = $"{NewId.NextGuid()}",
            SourceAddress = $"{address}/{HostMetadataCache.Host.ProcessName}",
            DestinationAddress = $"{address}/{exchange}",
            MessageType = [MessageUrn.ForTypeString(type)],
            Message = message,
            SentTime = DateTime.UtcNow,
            Headers = headers,
            Host = HostMetadataCache.Host,
        };
        var properties = new BasicProperties
        {
            ContentType = SystemTextJsonMessageSerializer.JsonContentType.MediaType,
            MessageId = wrapped.MessageId,
            Persistent = true,
            Headers = headers,
        };
        return new OutgoingMessage(exchange, properties, OstwaldJson.Write(wrapped));
    }
}
