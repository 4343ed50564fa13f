"""An e-mail's subject and one of its bodies, with what it quotes marked as quoted."""

import email
import re
from collections import Counter
from email import policy
from email.message import EmailMessage, MIMEPart
from typing import cast

from ..errors import FormatError
from ..formats.decoding import decode

# Outlook puts the earlier message below such a head, with no marks.
_EARLIER_MESSAGE = re.compile(
    r"^(?:-{2,} ?(?:Original Message|Forwarded message) ?-*\s*\n|Begin forwarded message:\s*\n"
    r"|(?=\*?From:.*\n\s*\*?(?:Sent|Date):))",
    re.MULTILINE | re.IGNORECASE,
)
_HTML_EARLIER = re.compile(r"<div[^<>]*\b(?:divRplyFwdMsg|gmail_quote)\b", re.IGNORECASE)
_REPLY_PREFIX = re.compile(r"^(?:(?:re|fwd?|aw|sv): *)+", re.IGNORECASE)


def read_mail(data: bytes, name: str, left_out: Counter[str]) -> tuple[str, str, bool]:
    """The subject, the body, and whether that is HTML. Plain text is preferred."""
    try:
        message = cast(EmailMessage, email.message_from_bytes(data, policy=policy.default))
        left_out["attachments"] += sum(1 for _ in message.iter_attachments())
        bodies = [body for kind in ("plain", "html") if (body := message.get_body([kind]))]
        subject = " ".join(str(message.get("subject", "")).split())
    except (RecursionError, ValueError, IndexError, AttributeError) as error:
        raise FormatError(name, None, f"this e-mail is damaged ({error!r})") from None
    # An answer's subject is another writer's.
    subject = _REPLY_PREFIX.sub("> ", subject)
    for body in bodies:
        if (text := _text_of(body, name)).strip():
            if body.get_content_subtype() == "html":
                return subject, _HTML_EARLIER.sub(r"<blockquote>\g<0>", text, count=1), True
            return subject, _with_marks(text), False
    if not subject:
        raise FormatError(name, None, "this e-mail has no text. It may be encrypted.")
    return subject, "", False


def _text_of(body: MIMEPart, name: str) -> str:
    charset = body.get_content_charset()
    # Mailers say these of whatever they send.
    charset = None if charset in ("us-ascii", "iso-8859-1", "unknown-8bit") else charset
    text = "".join(decode([cast(bytes, body.get_payload(decode=True) or b"")], name, charset))
    if str(body.get_param("format")).lower() == "flowed" and body.get_param("delsp") == "yes":
        # The space at a soft break was put there, perhaps inside a word.
        text = re.sub(r"(?<!^--) \n(?![>\n])", "", text, flags=re.MULTILINE)
    return text


def _with_marks(text: str) -> str:
    if (head := _EARLIER_MESSAGE.search(text)) is None:
        return text
    quoted = "\n".join(f"> {line}" for line in text[head.end() :].strip().split("\n"))
    return f"{text[: head.start()]}\n\n{quoted}"
