"""The quality assurance procedure of the ASERTTI long-term monitoring protocol (appendix C, section 5)."""
