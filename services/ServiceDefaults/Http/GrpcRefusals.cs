using Grpc.Core;
using Grpc.Core.Interceptors;
using Ostwald.Contracts.Refusals;

namespace Ostwald.ServiceDefaults.Http;

/// <summary>Gives refusals and outages their gRPC status, and turns a peer's back into ours.</summary>
public sealed class GrpcRefusals : Interceptor
{
    public static BadInputException? RefusalIn(RpcException answer) =>
        answer.StatusCode switch
        {
            StatusCode.InvalidArgument => new BadInputException(answer.Status.Detail),
            StatusCode.FailedPrecondition => new ConflictException(answer.Status.Detail),
            _ => null,
        };

    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    ) => TranslateAsync(() => continuation(request, context));

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    ) => TranslateAsync(() => continuation(request, responseStream, context));

    public override Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation
    ) => TranslateAsync(() => continuation(requestStream, responseStream, context));

    private static Task<bool> TranslateAsync(Func<Task> call) =>
        TranslateAsync(async () =>
        {
            await call();
            return true;
        });

    private static async Task<T> TranslateAsync<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (BadInputException refusal)
        {
            var code = refusal switch
            {
                ForbiddenException => StatusCode.PermissionDenied,
                NotFoundException => StatusCode.NotFound,
                ConflictException => StatusCode.FailedPrecondition,
                _ => StatusCode.InvalidArgument,
            };
            throw new RpcException(new Status(code, refusal.Message));
        }
        catch (Exception fault) when (Problems.IsOutage(fault))
        {
            throw new RpcException(new Status(StatusCode.Unavailable, Problems.Outage));
        }
    }
}
