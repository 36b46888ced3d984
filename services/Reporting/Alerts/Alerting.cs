using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.Reporting.Alerts;

internal static class Alerting
{
    /// <summary>Alerts leave the system only if its settings name a receiver.</summary>
    public static void AddAlerts(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<AlertBook>().AddHostedService<Watch>();
        if (builder.Configuration[Webhook.AddressSetting] is not { Length: > 0 } stated)
        {
            return;
        }

        if (
            !Uri.TryCreate(stated, UriKind.Absolute, out var address)
            || !(address.Scheme == Uri.UriSchemeHttps || (address.Scheme == Uri.UriSchemeHttp && address.IsLoopback))
        )
        {
            throw new SettingException(
                Webhook.AddressSetting,
                "must be an https:// URL, or an http:// one on this machine."
            );
        }

        var secret = builder.Configuration.Secret(Webhook.SecretSetting)
            ?? throw new SettingException(Webhook.SecretSetting, "is missing. Alerts are never sent unsigned.");
        builder.Services.AddHostedService(services =>
            ActivatorUtilities.CreateInstance<Webhook>(services, address, secret)
        );
    }
}
