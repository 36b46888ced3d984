using System.Threading.RateLimiting;
using Ostwald.ServiceDefaults.Access;

namespace Ostwald.Gateway;

/// <summary>
/// A bucket for each caller on each gateway replica. Routes that need no token share one for each address.
/// </summary>
internal static class RateLimits
{
    private const int DefaultRequestsPerSecond = 200;
    private const int BurstSeconds = 10;

    public static void AddRateLimits(this WebApplicationBuilder builder)
    {
        var perSecond = builder.Configuration.GetValue("Ostwald:RequestsPerSecond", DefaultRequestsPerSecond);
        builder.Services.AddRateLimiter(limits =>
        {
            limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
            limits.OnRejected = (rejected, _) =>
            {
                rejected.HttpContext.Response.Headers.RetryAfter = "1";
                return ValueTask.CompletedTask;
            };
            limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(context =>
                BucketOf(context, perSecond)
            );
        });
    }

    private static RateLimitPartition<string> BucketOf(HttpContext context, int perSecond)
    {
        if (context.Request.Path.StartsWithSegments("/health"))
        {
            return RateLimitPartition.GetNoLimiter("");
        }

        var caller = context.User.AsCaller();
        var key = caller is null ? $"address {context.Connection.RemoteIpAddress}" : $"caller {caller.Subject}";
        return RateLimitPartition.GetTokenBucketLimiter(key, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = perSecond * BurstSeconds,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        });
    }
}
