"""Telling a certificate error from other failures to connect."""


def certificate_fault(error: BaseException) -> str:
    """The cause and the way out, if a request failed over a certificate; or else ""."""
    import ssl

    if "certificate bundle" in str(error):  # requests has no class for this one.
        return "the file of trusted certificates is missing. Check REQUESTS_CA_BUNDLE."
    cause: BaseException | None = error
    while cause and not isinstance(cause, ssl.SSLCertVerificationError):
        cause = cause.__cause__ or cause.__context__
    if not isinstance(cause, ssl.SSLCertVerificationError):
        return ""
    return (
        f"its TLS certificate could not be verified ({cause.verify_message.rstrip('.')}). Check "
        "this computer's clock. If your network inspects HTTPS, set REQUESTS_CA_BUNDLE to the "
        "file of its certificate authority."
    )
