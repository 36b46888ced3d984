namespace Ostwald.Cli.Commands;

internal static class ExitCode
{
    public const int Success = 0;
    public const int CheckFailed = 1;
    public const int BadInput = 2;
    public const int Unreachable = 3;
}
