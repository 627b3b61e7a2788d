"""What the searches add to a finding: an example, two trees and the reasons."""
