using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Ostwald.Contracts.Streams;

namespace Ostwald.Tests.Architecture;

public sealed class ArchitectureTests
{
    private static readonly string[] Shared = ["Ostwald.Contracts", "Ostwald.SharedRules", "Ostwald.Tables"];

    public static TheoryData<string> Pure => ["Ostwald.Contracts", "Ostwald.SharedRules", "Ostwald.Tables", "Ostwald.Acquisition.Rules", "Ostwald.Calibration.Rules", "Ostwald.OperatingEnvelope.Rules", "Ostwald.CampaignLedger.Rules"];

    [Theory]
    [MemberData(nameof(Pure))]
    public void Rules_know_no_other_service_and_have_no_database_bus_clock_network_or_file(string project)
    {
        Assert.Subset(Shared.ToHashSet(), References(project).ToHashSet());
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{project}.dll")));
        var metadata = assembly.GetMetadataReader();
        var types = metadata.TypeReferences.Select(metadata.GetTypeReference).Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}").ToList();
        string[] forbidden = ["Marten", "Npgsql", "MassTransit", "Grpc", "Microsoft.AspNetCore", "System.Net", "System.IO.File", "System.IO.Directory", "System.TimeProvider", "System.TimeZoneInfo", "System.Random", "NodaTime.SystemClock"];
        Assert.Contains("System.Object", types);
        Assert.DoesNotContain(types, type => forbidden.Any(name => type.StartsWith(name, StringComparison.Ordinal)));
        Assert.DoesNotContain(metadata.MemberReferences, member => metadata.GetString(metadata.GetMemberReference(member).Name) is "get_Now" or "get_UtcNow" or "get_Today");
    }

    [Theory]
    [InlineData("Ostwald.Acquisition", "Ostwald.Acquisition.Rules")]
    [InlineData("Ostwald.Calibration", "Ostwald.Calibration.Rules")]
    [InlineData("Ostwald.OperatingEnvelope", "Ostwald.OperatingEnvelope.Rules")]
    [InlineData("Ostwald.CampaignLedger", "Ostwald.Calculation")]
    [InlineData("Ostwald.Reporting", "Ostwald.Reports")]
    [InlineData("Ostwald.Gateway", "")]
    [InlineData("Ostwald.ServiceDefaults", "Ostwald.Contracts Ostwald.Contracts.Grpc")]
    [InlineData("Ostwald.Cli", "Ostwald.Calculation Ostwald.Reports")]
    public void No_program_depends_on_another_program(string project, string references) => Assert.Equal(references, string.Join(' ', References(project)));

    // The example of RFC 8785, section 3.2, and numbers from its appendix B.
    [Theory]
    [InlineData("""{"numbers": [333333333.33333329, 1E30, 4.50, 2e-3, 0.000000000000000000000000001], "literals": [null, true, false]}""", """{"literals":[null,true,false],"numbers":[333333333.3333333,1e+30,4.5,0.002,1e-27]}""")]
    [InlineData("""["\u20ac$\u000F\u000aA'\u0042\u0022\u005c\\\"\/"]""", """["€$\u000f\nA'B\"\\\\\"/"]""")]
    [InlineData("[-0, 1e-6, 9.999999999999997e-7, 1e21, 999999999999999900000, 9007199254740992, -0.0000033333333333333333]", "[0,0.000001,9.999999999999997e-7,1e+21,999999999999999900000,9007199254740992,-0.0000033333333333333333]")]
    public void Events_are_hashed_in_the_canonical_form(string given, string canonical)
    {
        var json = new CanonicalJson();
        json.Write(JsonElement.Parse(given));
        Assert.Equal(canonical, Encoding.UTF8.GetString(json.Written));
    }

    private static IEnumerable<string> References(string project) =>
        XDocument.Load(new[] { "contracts", "services", "tools" }.SelectMany(folder => Directory.GetFiles(Repository.At(folder), $"{project}.csproj", SearchOption.AllDirectories)).Single())
            .Descendants("ProjectReference").Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!));
}
