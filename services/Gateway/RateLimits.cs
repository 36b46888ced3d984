using System.Threading.RateLimiting;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Gateway;

/// <summary>A bucket for each caller on each gateway replica. Routes that need no token share one for each address.</summary>
internal static class RateLimits
{
    private const int BurstSeconds = 10;

    public static void AddRateLimits(this WebApplicationBuilder builder)
    {
        var perSecond = builder.Configuration.GetValue("Ostwald:RequestsPerSecond", 200);
        builder.Services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "1";
                return ValueTask.CompletedTask;
            };
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                context.Request.Path.StartsWithSegments("/health")
                    ? RateLimitPartition.GetNoLimiter("")
                    : RateLimitPartition.GetTokenBucketLimiter(
                        context.User.AsCaller() is { } caller
                            ? $"caller {caller.Subject}"
                            : $"address {context.Connection.RemoteIpAddress}",
                        _ => new TokenBucketRateLimiterOptions
                        {
                            TokenLimit = perSecond * BurstSeconds,
                            TokensPerPeriod = perSecond,
                            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
                        }
                    )
            );
        });
    }
}
