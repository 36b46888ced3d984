using System.Security.Cryptography;
using Ostwald.Audit.Verifying;
using Ostwald.Contracts.Findings;
using Ostwald.Contracts.Results;
using Ostwald.Contracts.Statements;
using Ostwald.Contracts.Streams;
using Ostwald.Tests.Rules;

namespace Ostwald.Tests.Auditing;

/// <summary>A registry in memory, with the steps that an operator and a verifier take.</summary>
internal sealed class TestRegistry : IDisposable
{
    public const string Verifier = "verifier";

    private static readonly Position ResultPosition = new("result/test", 1, "hash");

    public ECDsa Key { get; } = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public Registry State { get; private set; } = Registry.Empty;

    /// <summary>
    /// A baseline of 10 kg/t and a project campaign for each list of hours. An abated hour avoids 9 kg on each of its
    /// 20 t, which at a GWP of 300 is 54 t CO2e. Findings are left out, so that a test can give its own.
    /// </summary>
    public static PlantResult ResultOf(params H[][] projects) => ResultOf(TestPlant.WithBaseline(), projects);

    public static PlantResult ResultOf(TestPlant plant, params H[][] projects)
    {
        foreach (var hours in projects)
        {
            plant.Project(hours);
        }

        return plant.Result() with
        {
            Findings = [],
            Inputs = [new Position("plant/test", 1, "hash")],
        };
    }

    public static PresentPlant Present(PlantResult result) =>
        new(result, () => throw new InvalidOperationException("These tests have no hours."));

    public static Finding Blocking(string code, string? campaign = "P1") =>
        new(code, Severity.Blocking, $"About {code}.", "A clause") { Campaign = campaign };

    public List<object> Apply(IEnumerable<object> decided)
    {
        var events = decided.ToList();
        State = events.Aggregate(State, RegistryStream.Stream.Evolve);
        return events;
    }

    public List<object> Submit(PlantResult result, string campaign = "P1") =>
        Apply(
            Submitting.Decide(State, Present(result), ResultPosition, campaign, "operator", DateTimeOffset.UnixEpoch)
        );

    public List<object> Accept(int number) =>
        Apply(Reviewing.Accept(State, new Review("test", "P1", Verifier), number, $"Reason {number}"));

    public List<object> Return(string comments) =>
        Apply(Reviewing.Return(State, new Review("test", "P1", Verifier), comments));

    public List<object> Sign(PlantResult result, string campaign = "P1", string verifier = Verifier) =>
        Apply(
            Reviewing.Sign(
                State,
                Present(result),
                new Review("test", campaign, verifier),
                Key,
                DateTimeOffset.UnixEpoch
            )
        );

    public SignedStatement SubmitAndSign(PlantResult result, string campaign = "P1")
    {
        Submit(result, campaign);
        Sign(result, campaign);
        return Current(campaign);
    }

    public SignedStatement Current(string campaign = "P1") => State.FileOf("test", campaign).Current!;

    public Verification View(PlantResult result) => VerificationView.Of(State, Present(result), "P1");

    public IEnumerable<RestatementMarked> Marks(PlantResult result) => Restating.Marks(State, Present(result));

    public void Dispose() => Key.Dispose();
}
