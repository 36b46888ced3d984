namespace Ostwald.Cli.Folders;

/// <summary>The result of a command that writes a file.</summary>
internal sealed record WrittenFile(string File);
