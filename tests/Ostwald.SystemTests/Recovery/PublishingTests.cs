using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Ostwald.Contracts.Messages;
using Ostwald.Contracts.Streams;
using Ostwald.LocalSystem.Servers;
using Ostwald.ServiceDefaults.Feeds;
using Ostwald.ServiceDefaults.Http;
using Ostwald.ServiceDefaults.Store;

namespace Ostwald.SystemTests.Recovery;

/// <summary>The bus gets stuck only by a rare race, so these tests use one that is stuck on purpose.</summary>
public sealed class PublishingTests(RunningSystem system) : IHostApplicationLifetime
{
    private const int ChecksInTwoMinutes = 6;

    private static readonly TimeSpan Deadline = TimeSpan.FromSeconds(60);
    private static readonly HoursPublished Message = new(Position.Start("readings/plant"), null, []);

    private readonly FakeBus bus = FakeBus.Create();
    private readonly ManualTime time = new();
    private bool isEnding;

    public CancellationToken ApplicationStarted => default;

    public CancellationToken ApplicationStopping => default;

    public CancellationToken ApplicationStopped => default;

    void IHostApplicationLifetime.StopApplication() => isEnding = true;

    [Fact]
    public async Task A_send_that_never_returns_and_ignores_its_token_is_given_up_and_made_again()
    {
        var sends = 0;
        bus.Publish = () => Interlocked.Increment(ref sends) == 1 ? Never() : Task.CompletedTask;
        await PublishAsync(NewPublisher(), Command.Cancel).WaitAsync(Deadline, Command.Cancel);
        Assert.Equal(2, sends);
    }

    [Fact]
    public async Task A_publisher_that_has_taken_no_step_for_a_minute_is_not_working_and_can_be_stopped()
    {
        var publisher = NewPublisher(new OneMessage(neverAnswers: true));
        using var stop = new CancellationTokenSource();
        var publishing = PublishAsync(publisher, stop.Token);
        Assert.True(publisher.IsWorking);

        await Api.UntilAsync(
            () =>
            {
                time.Advance(seconds: 61);
                return Task.FromResult(!publisher.IsWorking);
            },
            "the publisher to count as stuck"
        );
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => publishing.WaitAsync(Deadline, Command.Cancel));
    }

    [Fact]
    public async Task A_bus_that_stops_sending_while_the_broker_works_ends_the_process_after_two_minutes()
    {
        var sender = await StalledSenderAsync();
        using var watch = NewWatch(sender);
        await CheckAsync(watch, ChecksInTwoMinutes - 1);
        Assert.False(isEnding);
        await CheckAsync(watch, 1);
        Assert.True(isEnding);
    }

    [Fact]
    public async Task A_bus_that_stops_consuming_while_the_broker_works_ends_the_process()
    {
        using var watch = NewWatch(new BrokerSender(bus.Control, time));
        await Api.UntilAsync(async () => await ReportingsQueue().CountAsync(Command.Cancel) is not null, "a consumer");
        await CheckAsync(watch, 1);
        bus.IsHealthy = false;
        await CheckAsync(watch, ChecksInTwoMinutes);
        Assert.True(isEnding);
    }

    [Fact]
    public async Task A_broker_that_is_down_ends_no_process()
    {
        using var notListening = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        notListening.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        using var watch = NewWatch(await StalledSenderAsync(), $"amqp://{notListening.LocalEndPoint}/");
        await CheckAsync(watch, 2 * ChecksInTwoMinutes);
        Assert.False(isEnding);
    }

    [Fact]
    public async Task A_failed_send_that_nobody_repeats_ends_no_process()
    {
        using var watch = NewWatch(await StalledSenderAsync());
        time.Advance(seconds: 31);
        await CheckAsync(watch, 2 * ChecksInTwoMinutes);
        Assert.False(isEnding);
    }

    [Fact]
    public async Task A_bus_that_has_never_worked_causes_no_loop_of_restarts()
    {
        var sender = new BrokerSender(bus.Control, time);
        bus.IsHealthy = false;
        await FailToSendAsync(sender);
        using var watch = NewWatch(sender);
        await CheckAsync(watch, 2 * ChecksInTwoMinutes);
        Assert.False(isEnding);
    }

    private static Task Never() => new TaskCompletionSource().Task;

    private static Task PublishAsync(Publisher publisher, CancellationToken cancel) =>
        publisher.PublishAsync(
            [new JasperFx.Events.Event<string>("") { StreamKey = "readings/plant", Version = 1 }],
            cancel
        );

    private static async Task CheckAsync(BusWatch watch, int times)
    {
        for (var check = 0; check < times; check++)
        {
            await watch.CheckAsync(Command.Cancel);
        }
    }

    private async Task<BrokerSender> StalledSenderAsync()
    {
        var sender = new BrokerSender(bus.Control, time);
        await sender.SendAsync(Message, Command.Cancel);
        await FailToSendAsync(sender);
        return sender;
    }

    private async Task FailToSendAsync(BrokerSender sender)
    {
        bus.Publish = () => throw new ConnectionException("The transport is stopping.");
        await Assert.ThrowsAsync<NotReadyException>(() => sender.SendAsync(Message, Command.Cancel));
    }

    private Publisher NewPublisher(OneMessage? stream = null)
    {
        // The stream of these tests reads nothing from the store.
        var services = new ServiceCollection()
            .AddSingleton((EventStore)RuntimeHelpers.GetUninitializedObject(typeof(EventStore)))
            .AddSingleton(new BrokerSender(bus.Control, time))
            .BuildServiceProvider();
        return new Publisher(
            services,
            [stream ?? new OneMessage(neverAnswers: false)],
            time,
            NullLogger<Publisher>.Instance
        );
    }

    private DeadLetters ReportingsQueue() => new(new Uri(system.Installation.BrokerUrl), Queues.Of("Reporting"));

    private BusWatch NewWatch(BrokerSender sender, string? brokerUrl = null)
    {
        brokerUrl ??= system.Installation.BrokerUrl;
        return new BusWatch(
            bus.Control,
            sender,
            ReportingsQueue(),
            new ProcessRestart(this, NullLogger<ProcessRestart>.Instance),
            new ConfigurationManager { ["ConnectionStrings:Broker"] = brokerUrl },
            time,
            NullLogger<BusWatch>.Instance
        );
    }

    private sealed class OneMessage(bool neverAnswers) : IOwnedStream
    {
        public string Kind => StreamKinds.Readings;

        public IReadOnlyDictionary<string, Type> EventTypes => throw new NotSupportedException();

        public async IAsyncEnumerable<IPublication> PublicationsAsync(
            EventStore store,
            string plant,
            long afterVersion,
            [EnumeratorCancellation] CancellationToken cancel
        )
        {
            await (neverAnswers ? Never() : Task.CompletedTask);
            yield return Message;
        }
    }
}
