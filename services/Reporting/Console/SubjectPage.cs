using Microsoft.AspNetCore.Mvc;
using Ostwald.Contracts.Refusals;
using Ostwald.Contracts.Statements;

namespace Ostwald.Reporting.Console;

/// <summary>
/// A page of a campaign or a monitoring period, with the forms of its verification. A verifier's form names the
/// submission that the page showed.
/// </summary>
public abstract class SubjectPage : PlantPage
{
    /// <summary>Null where there is nothing to verify.</summary>
    public Verification? Verification { get; protected set; }

    public abstract string SubjectRoute { get; }

    public virtual bool IsProvisional => false;

    public string BundleRoute =>
        Verification?.Status == VerificationStatus.Verified
            ? $"{SubjectRoute}/bundle"
            : $"{SubjectRoute}/bundle?unsigned=true";

    public Task<IActionResult> OnPostSubmitAsync() =>
        ChangeAsync(() => Api.PostAsync($"{SubjectRoute}/submit"), "It is submitted for verification.");

    public Task<IActionResult> OnPostAcceptAsync(int number, int? submission, string reason) =>
        ChangeAsync(
            () => Api.PostAsync(Step($"findings/{number}/accept", submission), new Acceptance(reason)),
            "The finding is accepted."
        );

    public Task<IActionResult> OnPostReturnAsync(int? submission, string comments) =>
        ChangeAsync(
            () => Api.PostAsync(Step("return", submission), new ReturnComments(comments)),
            "It is returned to the operator."
        );

    public Task<IActionResult> OnPostSignAsync(int? submission) =>
        AttemptAsync(async () =>
        {
            var after = await Api.SendAsync<Verification>(HttpMethod.Post, Step("verify", submission), body: null);
            return Done(after.ApprovedBy is null ? "The statement is signed." : "Your signature is recorded.");
        });

    private string Step(string step, int? submission) =>
        submission is null
            ? throw new BadInputException("This form is out of date. Look at the page again.")
            : $"{SubjectRoute}/{step}?submission={submission}";
}
