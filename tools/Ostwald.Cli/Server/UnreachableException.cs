namespace Ostwald.Cli.Server;

/// <summary>The system gave no usable answer.</summary>
internal class UnreachableException(string cause) : Exception(cause);

/// <summary>The system answered with a server error that waiting will not cure.</summary>
internal sealed class ServerFaultException(string cause) : UnreachableException(cause);
