using System.Security.Cryptography;
using Ostwald.Audit.Verifying;
using Ostwald.ServiceDefaults.Hosting;

namespace Ostwald.CampaignLedger.Verifying;

/// <summary>
/// The private key lies in a PEM file, and never in the database. It is read at each use, so replacing the file
/// rotates it.
/// </summary>
internal sealed class SigningKey
{
    private const string Setting = "Ostwald:SigningKeyFile";

    private readonly string path;

    public SigningKey(IConfiguration settings)
    {
        path = settings.Required(Setting);

        // A key that cannot be used stops the service now, and not at the first signature.
        Load().Dispose();
    }

    public ECDsa Load()
    {
        var key = ECDsa.Create();
        if (TryImport(key))
        {
            return key;
        }

        key.Dispose();
        throw new SettingException(Setting, "must name a readable PEM file with a P-256 private key.");
    }

    private bool TryImport(ECDsa key)
    {
        try
        {
            key.ImportFromPem(File.ReadAllText(path));
            return Jws.CanSign(key);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException or CryptographicException)
        {
            return false;
        }
    }
}
