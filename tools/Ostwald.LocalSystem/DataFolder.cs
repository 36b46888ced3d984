using System.Security.Cryptography;
using System.Text;
using Ostwald.LocalSystem.Processes;

namespace Ostwald.LocalSystem;

/// <summary>The folder that holds a local system's state, locked while it runs, and the random secrets that belong to it.</summary>
public sealed class DataFolder : IDisposable
{
    private readonly FileStream held;
    private readonly byte[] seed;

    public DataFolder(string path)
    {
        Path = path;
        Array.ForEach(["pids", "logs"], name => Directory.CreateDirectory(Combine(name)));
        try
        {
            held = new FileStream(Combine("lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            throw new StartException(
                $"Ostwald is already running in {path}. Stop it, or choose another --data folder."
            );
        }

        File.Delete(Combine("env"));
        if (!File.Exists(Combine("secret")))
        {
            WritePrivate("secret", RandomNumberGenerator.GetHexString(64));
        }

        if (!File.Exists(SigningKeyFile))
        {
            RotateSigningKey();
        }

        seed = File.ReadAllBytes(Combine("secret"));
    }

    public string Path { get; }

    public string SigningKeyFile => Combine("signing-key.pem");

    public string Combine(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Each purpose has its own, and none gives away another.</summary>
    public string SecretOf(string purpose) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(seed, Encoding.UTF8.GetBytes(purpose)));

    public void RotateSigningKey()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        WritePrivate("signing-key.pem", key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>Readable by its owner alone, and never seen half written.</summary>
    public void WritePrivate(string name, string content)
    {
        using (
            var file = new FileStream(
                Combine($"{name}.new"),
                new FileStreamOptions
                {
                    Mode = FileMode.Create,
                    Access = FileAccess.Write,
                    UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
                }
            )
        )
        {
            file.Write(Encoding.UTF8.GetBytes(content));
            file.Flush(flushToDisk: true);
        }

        File.Move(Combine($"{name}.new"), Combine(name), overwrite: true);
    }

    public void Dispose()
    {
        File.Delete(Combine("env"));
        held.Dispose();
    }
}
