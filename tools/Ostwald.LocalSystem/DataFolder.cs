using System.Security.Cryptography;
using System.Text;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.LocalSystem;

/// <summary>The folder that holds a local system's state and its random secrets. It is locked while in use.</summary>
public sealed class DataFolder : IDisposable
{
    /// <summary>The file of variables that a client needs. It exists only while the system runs.</summary>
    internal const string EnvFileName = "env";

    private const string SecretFileName = "secret";
    private const string SigningKeyFileName = "signing-key.pem";

    private readonly FileStream lockFile;
    private readonly byte[] masterSecret;

    public DataFolder(string path)
    {
        Path = path;
        Directory.CreateDirectory(Combine("pids"));
        Directory.CreateDirectory(Combine("logs"));
        try
        {
            lockFile = new FileStream(Combine("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            throw new StartException(
                $"Ostwald is already running in {path}. Stop it, or choose another --data folder."
            );
        }

        File.Delete(Combine(EnvFileName));
        if (!File.Exists(Combine(SecretFileName)))
        {
            WritePrivate(SecretFileName, RandomNumberGenerator.GetHexString(64));
        }

        if (!File.Exists(SigningKeyFile))
        {
            RotateSigningKey();
        }

        masterSecret = File.ReadAllBytes(Combine(SecretFileName));
    }

    public string Path { get; }

    public string SigningKeyFile => Combine(SigningKeyFileName);

    public string Combine(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Each purpose has its own secret, and knowing one reveals nothing of another.</summary>
    public string SecretOf(string purpose) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(masterSecret, Encoding.UTF8.GetBytes(purpose)));

    public void RotateSigningKey()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        WritePrivate(SigningKeyFileName, key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>Writes a file that only its owner can read, and that is never seen half written.</summary>
    public void WritePrivate(string name, string content)
    {
        var partial = Combine($"{name}.new");
        var ownerOnly = new FileStreamOptions
        {
            Mode = FileMode.Create,
            Access = FileAccess.Write,
            UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
        };
        using (var file = new FileStream(partial, ownerOnly))
        {
            file.Write(Encoding.UTF8.GetBytes(content));
            file.Flush(flushToDisk: true);
        }

        File.Move(partial, Combine(name), overwrite: true);
    }

    public void Dispose()
    {
        File.Delete(Combine(EnvFileName));
        lockFile.Dispose();
    }
}
