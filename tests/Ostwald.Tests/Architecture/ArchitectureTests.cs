using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Ostwald.Tests.Architecture;

/// <summary>The layout that docs/contributing.md describes.</summary>
public sealed partial class ArchitectureTests
{
    /// <summary>Each may use only those before it.</summary>
    private static readonly string[] Order =
    [
        "Contracts",
        "Events",
        "Tables",
        "Plants",
        "Readings",
        "Quality",
        "Envelope",
        "Crediting",
        "Audit",
        "Reports",
    ];

    private static readonly string[] HostTypes =
    [
        "Marten",
        "Npgsql",
        "MassTransit",
        "Grpc",
        "Microsoft.AspNetCore",
        "System.Net.Http",
        "System.Net.Sockets",
        "System.TimeProvider",
        "System.TimeZoneInfo",
        "System.Random",
        "NodaTime.SystemClock",
    ];

    public static TheoryData<string> Libraries => [.. Order];

    public static TheoryData<string> Services => [.. FoldersIn("services")];

    [Fact]
    public void Every_library_has_its_place_in_the_order() =>
        Assert.Equal(Order.Except(["Contracts"]).Order(), FoldersIn("libraries").Order());

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_library_uses_only_those_before_it(string library)
    {
        var earlier = Order.TakeWhile(name => name != library).ToHashSet();
        Assert.Subset(earlier, ProjectsUsedBy(library));
    }

    [Theory]
    [MemberData(nameof(Libraries))]
    public void A_library_has_no_database_bus_clock_or_network(string library)
    {
        var (types, members) = NamesUsedBy(library);
        Assert.Contains("System.Object", types);
        Assert.DoesNotContain(types, type => HostTypes.Any(name => type.StartsWith(name, StringComparison.Ordinal)));
        Assert.DoesNotContain(members, member => member is "get_Now" or "get_UtcNow" or "get_Today");
    }

    /// <summary>
    /// Audit is handed scratch files for originals too large for memory, and Reports looks for its font.
    /// </summary>
    [Fact]
    public void Only_Audit_and_Reports_touch_a_file()
    {
        static bool IsFileType(string type) =>
            type.StartsWith("System.IO.File", StringComparison.Ordinal)
            || type.StartsWith("System.IO.Directory", StringComparison.Ordinal);

        Assert.Equal(["Audit", "Reports"], Order.Where(library => NamesUsedBy(library).Types.Any(IsFileType)));
    }

    [Theory]
    [MemberData(nameof(Services))]
    [InlineData("Cli")]
    public void No_program_depends_on_another_program(string program) =>
        Assert.Subset(new HashSet<string>([.. Order, "Contracts.Grpc", "ServiceDefaults"]), ProjectsUsedBy(program));

    [Fact]
    public void ServiceDefaults_knows_nothing_of_nitric_acid()
    {
        Assert.Subset(
            new HashSet<string>(["Contracts", "Contracts.Grpc", "Events", "Tables"]),
            ProjectsUsedBy("ServiceDefaults")
        );

        var sources = Directory.GetFiles(
            Repository.At("services/ServiceDefaults"),
            "*.cs",
            SearchOption.AllDirectories
        );
        Assert.NotEmpty(sources);
        Assert.DoesNotContain(sources, file => DomainWord().IsMatch(File.ReadAllText(file)));
    }

    /// <summary>The formatter breaks neither a comment nor a string, so this looks after those.</summary>
    [Fact]
    public void At_most_one_line_in_a_hundred_is_over_120_columns()
    {
        string[] parents = ["contracts", "libraries", "services", "tests", "tools"];
        var lines = parents
            .SelectMany(parent => Directory.GetFiles(Repository.At(parent), "*.cs", SearchOption.AllDirectories))
            .SelectMany(File.ReadLines)
            .ToList();

        Assert.NotEmpty(lines);
        Assert.InRange(lines.Count(line => line.Length > 120), 0, lines.Count / 100);
    }

    // JsonMessageEnvelope is MassTransit's.
    [GeneratedRegex("(?<!JsonMessage)envelope|inbox|baseline|calibration", RegexOptions.IgnoreCase)]
    private static partial Regex DomainWord();

    private static IEnumerable<string> FoldersIn(string parent) =>
        new DirectoryInfo(Repository.At(parent)).GetDirectories().Select(folder => folder.Name);

    private static HashSet<string> ProjectsUsedBy(string project)
    {
        string[] parents = ["contracts", "libraries", "services", "tools"];
        var file = parents
            .SelectMany(parent =>
                Directory.GetFiles(Repository.At(parent), $"Ostwald.{project}.csproj", SearchOption.AllDirectories)
            )
            .Single();
        return XDocument
            .Load(file)
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension((string)reference.Attribute("Include")!))
            .Select(name => name["Ostwald.".Length..])
            .ToHashSet();
    }

    private static (List<string> Types, List<string> Members) NamesUsedBy(string library)
    {
        var path = Path.Combine(AppContext.BaseDirectory, $"Ostwald.{library}.dll");
        using var assembly = new PEReader(File.OpenRead(path));
        var metadata = assembly.GetMetadataReader();
        var types = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}");
        var members = metadata
            .MemberReferences.Select(metadata.GetMemberReference)
            .Select(member => metadata.GetString(member.Name));
        return ([.. types], [.. members]);
    }
}
